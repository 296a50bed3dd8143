#pragma once

#include "protocol/base/units.h"

#include <optional>
#include <string_view>

namespace bw::dp {

/// The services between a master and a slave. Each but Data_Exchange has the number of the slave's SAP.
enum class Service : std::uint8_t {
    DataExchange = 0,
    SetExtPrm = 53,
    SetSlaveAdd = 55,
    RdInp,
    RdOutp,
    GlobalControl,
    GetCfg,
    SlaveDiag,
    SetPrm,
    ChkCfg,
};

constexpr Sap kMasterSap{62};

/// The most that one service carries: inputs, outputs, identifiers, parameters or diagnosis.
constexpr int kMaxData = 244;

constexpr std::optional<Sap> sapOf(Service service) {
    return service == Service::DataExchange ? std::nullopt : std::optional(Sap(static_cast<int>(service)));
}

constexpr std::optional<Service> serviceAt(std::optional<Sap> sap) {
    if (!sap) {
        return Service::DataExchange;
    }
    const auto service = static_cast<Service>(sap->value());
    return service == Service::SetExtPrm || (service >= Service::SetSlaveAdd && service <= Service::ChkCfg)
               ? std::optional(service)
               : std::nullopt;
}

constexpr std::string_view nameOf(Service service) {
    switch (service) {
    case Service::DataExchange: return "Data_Exchange";
    case Service::SetExtPrm: return "Set_Ext_Prm";
    case Service::SetSlaveAdd: return "Set_Slave_Add";
    case Service::RdInp: return "RD_Inp";
    case Service::RdOutp: return "RD_Outp";
    case Service::GlobalControl: return "Global_Control";
    case Service::GetCfg: return "Get_Cfg";
    case Service::SlaveDiag: return "Slave_Diag";
    case Service::SetPrm: return "Set_Prm";
    case Service::ChkCfg: return "Chk_Cfg";
    }
    return {};
}

/// The bits of Global_Control's first byte.
enum class Command : std::uint8_t {
    Operate = 0x00,
    Clear = 0x02,
    Unfreeze = 0x04,
    Freeze = 0x08,
    Unsync = 0x10,
    Sync = 0x20
};

} // namespace bw::dp
