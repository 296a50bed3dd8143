#pragma once

#include "core/monitor/live_list.h"
#include "core/recover/adoption.h"
#include "core/session/procedure.h"

/// Reading what is on a bus, down to the modules. Nothing here changes a station.
namespace bw::core {

Task<Result<FoundBus>> surveyBus(Online online);

/// Every difference between the link's project and the bus, and the faults that the slaves report.
Task<Result<Findings>> compareBus(Online online);

/// Like `compareBus`, but starts from a live list that has just been taken.
Task<Result<Findings>> compareDownToSlots(Online online, LiveList list);

struct AddressAdvice {
    std::uint16_t ident = 0;
    /// Where the project has this device and the bus has nobody. If there is no such place, a free one.
    std::vector<Address> addresses{};
    bool isPlanned = false;
};

/// Proposes an address for the slave at `slave`, which is usually 126. It is empty where the list has no DP slave
/// there.
std::optional<AddressAdvice> adviseAddress(const LiveList& list, const Project* project, Address slave);
QString textOf(const AddressAdvice& advice, const Project* project);
Finding newDeviceFinding(const AddressAdvice& advice, const Project* project);

} // namespace bw::core
