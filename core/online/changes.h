#pragma once

#include "core/online/link.h"
#include "protocol/dp/parameter_sets.h"

/// Procedures that change a station. Each comes with the sentence that a user must agree to first.
namespace bw::core {

template <class T>
struct Change {
    QString effect; ///< names the station, and what will happen to it
    Procedure<T> procedure;
};

/// What it means for a master's slaves.
QString effectOf(dp::Mode mode);
QString effectOfActivating(const QString& slave, bool active);

/// The findings are about what was done.
Change<Findings> setSlaveAddress(Address slave, Address newAddress, const Project* project);

/// `slave` may be kBroadcast; `groups` 0 means all.
Change<Findings> sendControl(Address slave, dp::Command command, std::uint8_t groups, const Project* project);

struct ExchangeOptions {
    Bytes outputs{};                      ///< the rest is zero
    std::optional<std::int64_t> cycles{}; ///< empty: until it is stopped
    bool takeOver = false;
    std::function<void(const Bytes& inputs)> onInputs{}; ///< for the first inputs, and whenever they change
};

struct ExchangeReport {
    std::int64_t cycles = 0;
    Bytes inputs{};
};

/// Starts one slave as its master and exchanges data with it; afterwards its outputs are zero and it is unlocked.
/// A slave that is not in the project is offered its own configuration and no parameters.
Change<ExchangeReport> exchangeData(Address slave, const ExchangeOptions& options, const Project* project);

} // namespace bw::core
