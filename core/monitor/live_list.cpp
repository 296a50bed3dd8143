#include "core/monitor/live_list.h"

#include "core/base/text.h"
#include "core/explain/bus_errors.h"
#include "core/explain/diagnosis.h"
#include "core/explain/pa_values.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

constexpr int kAddresses = kFactoryAddress.value() + 1;

} // namespace

Findings judgeLine(const fdl::Master& master, const LiveList& list) {
    const fdl::Survey& survey = master.survey();
    Findings doubled;
    for (int address = 0; address < kAddresses && survey.checkedFrames() > 0; ++address) {
        if (!list.at(address) && survey.garbled(Address(address)) > 1) {
            doubled.push_back({Severity::Error, Rule::AnswersGarbled,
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
    if (!list.stations.empty() || (!list.isScan && master.presence() == fdl::Master::Presence::InRing)) {
        return {};
    }
    if (list.isScan) {
        return {{Severity::Warning, Rule::BusSilent, compose(tr("No station answers at %1."), master.parameters().rate),
                 tr("Check that A and B are not swapped, that the stations have power, and that they can work at this "
                    "rate.")}};
    }
    return {{Severity::Note, Rule::BusSilent, tr("Nothing is being sent."),
             tr("Slaves speak only when a master asks. If none is running, scan the bus.")}};
}

const LiveStation* LiveList::at(int address) const {
    const auto found =
        std::ranges::find(stations, address, [](const LiveStation& station) { return station.address.value(); });
    return found == stations.end() ? nullptr : &*found;
}

bool LiveList::isMissed(int address) const {
    constexpr std::chrono::seconds kLately{30};
    const capture::StationRecord* record =
        traffic && address >= 0 && address < kAddresses ? &traffic->stations.at(address) : nullptr;
    return record && record->isSilent && (own != Address(record->askedBy) || record->master) &&
           traffic->last - record->lastAsked < kLately;
}

Standing standingOf(int address, const LiveList& list, const Project* project) {
    const LiveStation* live = list.at(address);
    const Station* planned = project ? project->at(address) : nullptr;
    if (list.own == Address(address)) {
        return Standing::Own;
    }
    if (!live) {
        const bool asked = list.isScan || std::ranges::find(list.unanswered, Address(address)) != list.unanswered.end();
        if (list.isMissed(address)) {
            return Standing::Missing;
        }
        if (!planned) {
            const bool wasHeard = !asked && list.traffic && address >= 0 && address < kAddresses &&
                                  list.traffic->stations.at(address).answered > 0;
            return wasHeard ? Standing::NotHeard : Standing::Free;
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
        if (standing == Standing::Missing && project.at(address)) {
            // A bus is often examined with its controller off.
            findings.push_back({project.at(address)->isMaster() ? Severity::Warning : Severity::Error,
                                Rule::StationMissing, compose(tr("%1 does not answer."), station),
                                tr("Check its power, its connector and its address switch."), address});
        } else if (standing == Standing::Unexpected) {
            findings.push_back(
                {Severity::Warning, Rule::StationUnexpected,
                 ident.isEmpty() ? compose(tr("%1 answers, and is not in the project."), station)
                                 : compose(tr("%1, with the ident number %2, is not in the project."), station, ident),
                 tr("It may be a missing station with its address set wrongly."), address});
        } else if (standing == Standing::WrongIdent) {
            const auto expected = project.at(address)->ident();
            findings.push_back(
                {Severity::Error, Rule::WrongIdent,
                 expected && !ident.isEmpty()
                     ? compose(tr("%1 is another device: its ident number is %2, not %3."), station, ident,
                               identText(*expected))
                     : compose(tr("%1 is another device: a %2 answers there."), station, keyOf(live->type)),
                 live->diagnosis && pa::isProfileIdent(live->diagnosis->ident)
                     ? paIdentText(live->diagnosis->ident)
                     : tr("Check the address switches, or change the project."),
                 address});
        }
    }
    return findings;
}

} // namespace bw::core
