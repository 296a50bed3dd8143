#pragma once

#include "core/model/project.h"
#include "protocol/fms/client.h"
#include "tests/support/rig.h"

namespace bw::test {

/// Station 1, a master, connected by CREF 2 to station 2, which is a slave if the type needs one. Each has the objects
/// 100 (uint16, 61), 200 (ten uint16), 300 (a record) and 400 (an event).
core::Project fmsPair(const QString& type = "MMAC", const QString& user = "fms");

/// Applies "1.scc=3 2.type=MSCY" to the stations' CREF 2; "1.3.scc=3" to another CREF, and "1.0.password=7" to the
/// station's settings.
core::Project edited(core::Project project, const QString& changes);

core::Station& stationAt(core::Project& project, int address);

/// "LLI abort 0", "class 6, code 7", or "fine".
QString verdictOn(const fms::Failure& failure);
template <class T>
QString verdictOn(const fms::Outcome<T>& outcome) {
    return outcome ? "fine" : verdictOn(outcome.error());
}

/// A project's FMS stations on a refereed bus, with the ring formed.
struct FmsRig : Rig {
    explicit FmsRig(const core::Project& project, std::uint32_t seed = 1);

    fms::Stack& stack(int address) { return *stacks.at(address); }
    fms::Client client(int address = 1, int cref = 2) { return {stack(address), cref}; }
    QString verdict(auto&& task) { return verdictOn(finish(task)); }
    bool isOpen(int address, int cref = 2) {
        return stack(address).stateOf(cref).phase == lli::Connection::Phase::Open;
    }
    void runFor(int milliseconds) { bus.runFor(toBitTime(std::chrono::milliseconds(milliseconds), parameters.rate)); }
    void unplug(int address) { bus.setPlugged(*links.at(address), false); }

    /// The indications of one kind that a station has had.
    std::vector<fms::Indication> heard(int address, fms::Indication::Kind kind) const;
    /// Why its connection has last closed.
    QString lastClosing(int address) const;
    /// Sends as if from station 1's CREF 2, past its stack.
    fdl::Confirmation inject(const Bytes& pdu, bool highPriority = false);

    std::list<fdl::Slave> passives;
    std::map<int, Station*> links;
    std::map<int, std::vector<fms::Indication>> indications;
    std::map<int, std::unique_ptr<fms::Stack>> stacks;
};

} // namespace bw::test
