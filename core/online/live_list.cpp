#include "core/online/live_list.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"
#include "core/online/bus_messages.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

constexpr int kAddresses = kFactoryAddress.value() + 1;

Findings judgeLine(const fdl::Master& master, const LiveList& list) {
    const fdl::Survey& survey = master.survey();
    Findings doubled;
    for (int address = 0; address < kAddresses && survey.checkedFrames() > 0; ++address) {
        if (!list.at(address) && survey.garbled(Address(address)) > 1) {
            doubled.push_back({Severity::Error, "answers-garbled",
                               compose(tr("Every answer from address %1 arrives damaged."), address),
                               tr("Two stations may share that address; else check its connector."), address});
        }
    }
    if (!doubled.empty()) {
        return doubled;
    }
    // Joining a running bus in the middle of a telegram leaves some garbage, which means nothing.
    const std::int64_t harmless =
        survey.checkedFrames() == 0 ? 0 : std::int64_t{fdl::kMaxFrameLength} + survey.checkedFrames() / 10;
    if (survey.garbageBytes() > harmless) {
        return {garbageFinding(master)};
    }
    if (!list.stations.empty()) {
        return {};
    }
    if (list.own) {
        return {{Severity::Warning, "bus-silent", compose(tr("No station answers at %1."), master.parameters().rate),
                 tr("Check that A and B are not swapped, that the stations have power, and that they can work at this "
                    "rate.")}};
    }
    return {{Severity::Note, "bus-silent", tr("Nothing is being sent."),
             tr("Slaves speak only when a master asks. If none is running, scan the bus.")}};
}

} // namespace

const LiveStation* LiveList::at(int address) const {
    const auto found =
        std::ranges::find(stations, address, [](const LiveStation& station) { return station.address.value(); });
    return found == stations.end() ? nullptr : &*found;
}

Task<Result<LiveList>> scanBus(Online online) {
    Link& link = online.link;
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    fdl::Master& master = link.master();
    const BitTime start = master.now();
    auto reading = link.agent().liveList(online.stop, online.progress);
    const auto answered = co_await reading;
    if (!answered) {
        co_return link.interruption();
    }

    LiveList list{.own = master.address()};
    for (int number = 0; number < kAddresses; ++number) {
        const Address address(number);
        const auto asked = std::ranges::find(*answered, address, &fdl::LiveStation::address);
        // One that answered too late is there all the same.
        const auto& heard = master.survey().heard(address);
        if (asked != answered->end()) {
            list.stations.push_back({address, asked->type});
        } else if (link.answersLate(address) && heard && heard->at >= start) {
            list.stations.push_back({address, heard->type});
        }
    }
    for (LiveStation& station : list.stations) {
        if (station.type == fdl::StationType::Slave && !online.stop.stop_requested()) {
            auto diagnosis = co_await link.client().slaveDiag(station.address, dp::Client::kPatientTries);
            station.diagnosis = diagnosis ? std::optional(std::move(*diagnosis)) : std::nullopt;
        }
    }
    if (online.stop.stop_requested() || master.presence() == fdl::Master::Presence::Offline) {
        co_return link.interruption();
    }
    list.findings = judgeLine(master, list);
    co_return list;
}

Task<Result<LiveList>> listenToBus(Online online, std::chrono::milliseconds time) {
    const fdl::Master& master = online.link.master();
    const BitTime start = master.now();
    co_await online.link.wait(time, online.stop);

    LiveList list;
    for (int number = 0; number < kAddresses; ++number) {
        const Address address(number);
        const auto& heard = master.survey().heard(address);
        // A slave that no master runs is asked only once in a sweep of the GAP, so it counts until it stays silent.
        if (heard &&
            (heard->at >= start || (heard->type == fdl::StationType::Slave && master.survey().lastFrame() >= start))) {
            list.stations.push_back({address, heard->type, dp::decodeDiagnosis(heard->diagnosis)});
        } else if (master.survey().unanswered(address) > 0) {
            list.askedInVain.push_back(address);
        }
    }
    list.findings = judgeLine(master, list);
    co_return list;
}

Standing standingOf(int address, const LiveList& list, const Project* project) {
    const LiveStation* live = list.at(address);
    const Station* planned = project ? project->at(address) : nullptr;
    if (list.own == Address(address)) {
        return Standing::Own;
    }
    if (!live) {
        const bool asked = list.own || std::ranges::find(list.askedInVain, Address(address)) != list.askedInVain.end();
        if (!planned) {
            return Standing::Free;
        }
        return asked ? Standing::Missing : Standing::NotHeard;
    }
    if (live->type != fdl::StationType::Slave) {
        return planned && !planned->isMaster() ? Standing::WrongIdent : Standing::Master;
    }
    if (!planned) {
        return project && !std::ranges::all_of(project->stations, &Station::isMaster) ? Standing::Unexpected
                                                                                      : Standing::Present;
    }
    const bool otherIdent =
        live->diagnosis && planned->ident().value_or(live->diagnosis->ident) != live->diagnosis->ident;
    return planned->isMaster() || otherIdent ? Standing::WrongIdent : Standing::AsPlanned;
}

QString textOf(Standing standing) {
    switch (standing) {
    case Standing::Free: return tr("free");
    case Standing::Present: return tr("present");
    case Standing::AsPlanned: return tr("as planned");
    case Standing::Missing: return tr("missing");
    case Standing::NotHeard: return tr("not heard");
    case Standing::Unexpected: return tr("unexpected");
    case Standing::WrongIdent: return tr("wrong ident");
    case Standing::Master: return tr("master");
    case Standing::Own: break;
    }
    return tr("ourselves");
}

QString keyOf(fdl::StationType type) {
    constexpr std::array kKeys{"slave", "master-not-ready", "master-ready", "master"};
    return kKeys.at(static_cast<std::size_t>(type));
}

Findings compare(const LiveList& list, const Project& project) {
    Findings findings;
    for (int address = 0; address < kAddresses; ++address) {
        const LiveStation* live = list.at(address);
        const QString station = labelOf(address, &project);
        const QString ident = live && live->diagnosis ? identText(live->diagnosis->ident) : QString();
        const Standing standing = standingOf(address, list, &project);
        if (standing == Standing::Missing) {
            // A bus is often examined with its controller off.
            findings.push_back({project.at(address)->isMaster() ? Severity::Warning : Severity::Error,
                                "station-missing", compose(tr("%1 does not answer."), station),
                                tr("Check its power, its connector and its address switch."), address});
        } else if (standing == Standing::Unexpected) {
            findings.push_back(
                {Severity::Warning, "station-unexpected",
                 ident.isEmpty() ? compose(tr("%1 answers, and is not in the project."), station)
                                 : compose(tr("%1, with the ident number %2, is not in the project."), station, ident),
                 tr("It may be a missing station with its address set wrongly."), address});
        } else if (standing == Standing::WrongIdent) {
            const auto expected = project.at(address)->ident();
            findings.push_back(
                {Severity::Error, "wrong-ident",
                 expected && !ident.isEmpty()
                     ? compose(tr("%1 is another device: its ident number is %2, not %3."), station, ident,
                               identText(*expected))
                     : compose(tr("%1 is another device: a %2 answers there."), station, keyOf(live->type)),
                 tr("Check the address switches, or change the project."), address});
        }
    }
    return findings;
}

Findings faultsOf(const LiveList& list, const Project* project) {
    Findings faults;
    for (const LiveStation& station : list.stations) {
        const int address = station.address.value();
        if (!station.diagnosis || !reportsFault(*station.diagnosis)) {
            continue;
        }
        for (Finding finding :
             explainDiagnosis(address, *station.diagnosis, project ? project->at(address) : nullptr)) {
            if (finding.severity == Severity::Error && finding.rule != "wrong-ident") { // `compare` tells of that
                finding.message = compose(tr("%1: %2"), labelOf(address, project), finding.message);
                faults.push_back(std::move(finding));
            }
        }
    }
    return faults;
}

} // namespace bw::core
