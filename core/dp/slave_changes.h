#pragma once

#include "core/session/change.h"
#include "protocol/dp/client.h"

/// Procedures that change one DP slave, or send a command to many.
namespace bw::core {

struct AddressOptions {
    bool isFinal = false; ///< No_Add_Chg: the slave refuses any further address
    Bytes data{};         ///< Rem_Slave_Data, which it stores with the address
};

/// The findings are about what was done.
Change<Findings> setSlaveAddress(Address slave, Address newAddress, const Project* project,
                                 const AddressOptions& options = {});

/// `slave` may be kBroadcast; `groups` 0 means all.
Change<Findings> sendControl(Address slave, dp::Command command, std::uint8_t groups, const Project* project);

struct ExchangeOptions {
    Bytes outputs{};                      ///< the rest is zero
    std::optional<std::int64_t> cycles{}; ///< empty: until it is stopped
    bool takeOver = false;
    Feed<Bytes> inputs{}; ///< gets the first inputs, and whenever they change
};

struct ExchangeReport {
    std::int64_t cycles = 0;
    Bytes inputs{};
};

/// Starts one slave as its master and exchanges data with it; afterwards its outputs are zero and it is unlocked.
/// A slave that is not in the project is offered its own configuration and no parameters.
Change<ExchangeReport> exchangeData(Address slave, const ExchangeOptions& options, const Project* project);

} // namespace bw::core
