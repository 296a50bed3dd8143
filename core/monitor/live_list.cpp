#include "core/monitor/live_list.h"

#include "core/base/text.h"
#include "core/explain/diagnosis.h"
#include "core/monitor/statistics_text.h"

#include <algorithm>

namespace bw::core {
namespace {

constexpr int kAddresses = kFactoryAddress.value() + 1;

/// Nobody asks for a master. One that is gone shows by a ring that goes on without it, or by a silent bus.
bool hasFallenSilent(int address, const LiveList& list) {
    if (address < 0 || address >= kAddresses || !list.traffic->stations.at(address).successor) {
        return false;
    }
    return std::ranges::any_of(list.faults->list, [address](const Fault& fault) {
        return fault.lasts() &&
               (fault.kind == FaultKind::BusSilent || (fault.kind == FaultKind::MasterAway && fault.isAbout(address)));
    });
}

} // namespace

bool isOfLine(const Finding& finding) {
    using enum Rule;
    return !finding.isOver() &&
           std::ranges::count(std::array{Garbage, BusJammed, BusSilent, AnswersGarbled, AddressDoubled}, finding.rule) >
               0;
}

Findings LiveList::lineFindings() const {
    Findings findings = findingsOf(*faults, Scope::Live);
    std::erase_if(findings, std::not_fn(isOfLine));
    return findings;
}

const LiveStation* LiveList::at(int address) const {
    const auto found =
        std::ranges::find(stations, address, [](const LiveStation& station) { return station.address.value(); });
    return found == stations.end() ? nullptr : &*found;
}

bool LiveList::isMissed(int address) const {
    constexpr std::chrono::seconds kLately{30};
    const capture::StationRecord* record =
        address >= 0 && address < kAddresses ? &traffic->stations.at(address) : nullptr;
    return record && record->isSilent && (own != Address(record->askedBy) || record->master) &&
           traffic->last - record->lastAsked < kLately;
}

LiveStatus statusOf(int address, const LiveList& list, const Project* project) {
    const LiveStation* live = list.at(address);
    const Station* planned = project ? project->at(address) : nullptr;
    if (list.own == Address(address)) {
        return LiveStatus::Own;
    }
    if (hasFallenSilent(address, list)) {
        return LiveStatus::Missing;
    }
    if (!live) {
        const bool asked = list.isScan || std::ranges::find(list.unanswered, Address(address)) != list.unanswered.end();
        if (list.isMissed(address)) {
            return LiveStatus::Missing;
        }
        if (!planned) {
            const bool wasHeard =
                !asked && address >= 0 && address < kAddresses && list.traffic->stations.at(address).answered > 0;
            return wasHeard ? LiveStatus::NotHeard : LiveStatus::Free;
        }
        return asked ? LiveStatus::Missing : LiveStatus::NotHeard;
    }
    if (live->type != fdl::StationType::Slave) {
        return planned && !planned->isMaster() ? LiveStatus::WrongIdent : LiveStatus::Master;
    }
    if (!planned) {
        return project && !std::ranges::all_of(project->stations, &Station::isMaster) ? LiveStatus::Unexpected
                                                                                      : LiveStatus::Present;
    }
    const bool otherIdent =
        live->diagnosis && planned->ident().value_or(live->diagnosis->ident) != live->diagnosis->ident;
    return planned->isMaster() || otherIdent ? LiveStatus::WrongIdent : LiveStatus::AsPlanned;
}

QString textOf(LiveStatus status) {
    switch (status) {
    case LiveStatus::Free: return tr("free");
    case LiveStatus::Present: return tr("present");
    case LiveStatus::AsPlanned: return tr("as planned");
    case LiveStatus::Missing: return tr("missing");
    case LiveStatus::NotHeard: return tr("not heard");
    case LiveStatus::Unexpected: return tr("unexpected");
    case LiveStatus::WrongIdent: return tr("wrong ident");
    case LiveStatus::Master: return tr("master");
    case LiveStatus::Own: break;
    }
    return tr("ourselves");
}

QString keyOf(fdl::StationType type) {
    constexpr std::array kKeys{"slave", "master-not-ready", "master-ready", "master"};
    return kKeys.at(static_cast<std::size_t>(type));
}

QString stateText(const LiveStation& station, const LiveList& list) {
    const int address = station.address.value();
    const auto heard = list.traffic->stations.at(address).master ? stateIn(*list.traffic, address) : std::nullopt;
    const bool refuses = heard == SlaveState::ParameterFault || heard == SlaveState::ConfigurationFault;
    const bool saysMore =
        heard != SlaveState::DataExchange || (station.diagnosis && station.diagnosis->has(dp::Flag::ExtDiag));
    if (station.diagnosis && saysMore && !refuses && heard != SlaveState::NotPolled) {
        return stateText(*station.diagnosis);
    }
    return heard ? textOf(*heard) : QString();
}

} // namespace bw::core
