#pragma once

#include "core/model/project.h"
#include "protocol/capture/statistics.h"
#include "protocol/dp/diagnosis.h"
#include "protocol/fdl/master.h"

namespace bw::core {

struct LiveStation {
    Address address;
    fdl::StationType type = fdl::StationType::Slave;
    std::optional<dp::Diagnosis> diagnosis{}; ///< the only place where a slave tells its ident number

    GsdHandle textsFrom{}; ///< a file with that ident number, if the project has none

    bool operator==(const LiveStation&) const = default;
};

/// The picture of a live plant: who has answered, and what the traffic shows. See core/monitor/picture.h for its
/// findings.
struct LiveList {
    std::vector<LiveStation> stations; ///< by address, without ourselves
    std::optional<Address> own{};      ///< empty while we stay off the bus
    bool isScan = false;               ///< we have asked every address, and not only listened
    std::vector<Address> unanswered{}; ///< addresses that another master asked without an answer
    Findings findings{};               ///< about the line

    std::shared_ptr<const capture::Statistics> traffic{}; ///< may be null

    const LiveStation* at(int address) const;
    /// Whether a master keeps asking this address for data, and gets no answer.
    bool isMissed(int address) const;
};

/// What is wrong with the line itself: doubled addresses, garbage, or silence.
Findings judgeLine(const fdl::Master& master, const LiveList& list);

/// How the station found at an address compares with the project.
enum class Standing : std::uint8_t {
    Free,
    Present, ///< there is no plan to compare it with
    AsPlanned,
    Missing,
    NotHeard, ///< planned, but nobody has asked it while we listened
    Unexpected,
    WrongIdent,
    Master,
    Own,
};

/// A project without slaves counts as no plan, so nothing is compared with it.
Standing standingOf(int address, const LiveList& list, const Project* project);

/// "as planned"
QString textOf(Standing standing);

/// "slave", "master", "master-ready" or "master-not-ready": never translated, as programs read it.
QString keyOf(fdl::StationType type);

/// What is missing, unexpected or another device, with what to try.
Findings compare(const LiveList& list, const Project& project);

} // namespace bw::core
