#pragma once

#include "protocol/base/units.h"

#include <array>
#include <optional>
#include <string_view>

/// The services between a class-2 and a class-1 master (DIN 19245-3, 9.4).
namespace bw::dp {

constexpr Sap kMasterToMasterSap{54};

enum class MasterService : std::uint8_t {
    GetMasterDiag = 0x41,
    StartSeq,
    Download,
    Upload,
    EndSeq,
    ActParaBrct,
    ActParam,
};

constexpr std::optional<MasterService> masterServiceOf(std::uint8_t code) {
    const auto service = static_cast<MasterService>(code);
    return service >= MasterService::GetMasterDiag && service <= MasterService::ActParam ? std::optional(service)
                                                                                         : std::nullopt;
}

constexpr std::string_view nameOf(MasterService service) {
    constexpr std::array kNames{"Get_Master_Diag", "Start_Seq",     "Download", "Upload",
                                "End_Seq",         "Act_Para_Brct", "Act_Param"};
    return kNames.at(static_cast<int>(service) - static_cast<int>(MasterService::GetMasterDiag));
}

/// The byte that a responder sends in place of an answer.
enum class Refusal : std::uint8_t {
    FE = 0xC1, ///< the request has no known form
    NI,        ///< not implemented
    AD,        ///< access denied
    EA,        ///< beyond the area
    LE,        ///< the block is too long
    RE,        ///< the answer has no known form
    IP,        ///< invalid parameter
    SC,        ///< it does not fit the open sequence
    SE,        ///< sequence error
    NE,        ///< no such area
    DI,        ///< the data is incomplete
    NC,        ///< not connected
};

constexpr std::optional<Refusal> refusalOf(std::uint8_t code) {
    const auto refusal = static_cast<Refusal>(code);
    return refusal >= Refusal::FE && refusal <= Refusal::NC ? std::optional(refusal) : std::nullopt;
}

/// Area codes. 0 to 125 are the parameter sets of the slaves with those addresses.
constexpr std::uint8_t kBusArea = 127;
constexpr std::uint8_t kModeArea = 128;
constexpr std::uint8_t kStatisticsArea = 129;
constexpr std::uint8_t kAnyArea = 255; ///< for Start_Seq: a sequence without protection of one area

/// Identifiers of Get_Master_Diag. 0 to 125 are the diagnoses of those slaves.
constexpr std::uint8_t kSystemDiagnostic = 126;
constexpr std::uint8_t kMasterStatus = 127;
constexpr std::uint8_t kDataTransferList = 128;

/// What Act_Param takes for a slave, and for the bus parameters.
constexpr std::uint8_t kActivate = 0x80;
constexpr std::uint8_t kDeactivate = 0x00;
constexpr std::uint8_t kActivateBus = 0xFF;

constexpr std::size_t kLongestBlock = 240;

} // namespace bw::dp
