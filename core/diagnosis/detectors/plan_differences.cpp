#include "core/diagnosis/detector.h"
#include "core/explain/diagnosis.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

/// Where the bus differs from the user's project.
class PlanDetector final : public Detector {
public:
    explicit PlanDetector(const Context& context) : Detector(context) {
        subscribe(&PlanDetector::onScanned);
        subscribe(&PlanDetector::onAnswered);
        subscribe(&PlanDetector::onPlanChanged);
        subscribe<Listened>([this](const Listened& event) { compare(event.at); });
    }

private:
    void onScanned(const Scanned& scan) {
        lastScan_ = scan;
        compare(scan.at);
    }

    void onPlanChanged(const PlanChanged& event) {
        compare(event.at);
        for (int station = 0; station < kBroadcast.value(); ++station) {
            compareModules(station, event.at);
        }
    }

    void onAnswered(const capture::Answered& event) {
        if (event.reply.service == capture::Service::GetCfg) {
            compareModules(event.reply.source, event.at);
        }
    }

    void compareModules(int station, Moment now) {
        const Station* planned = plant().plan ? plant().plan->at(station) : nullptr;
        const capture::Seen& actual = at(station).actualConfiguration;
        if (planned && planned->isDpSlave() && actual && planned->ident() == at(station).ident() &&
            moduleDifference(*planned, actual.data)) {
            open({ModulesDiffer, {station}}, now).details.actualConfiguration = actual.data;
        } else {
            close({ModulesDiffer, {station}}, now.time);
        }
    }

    /// Empty while nobody has asked it.
    std::optional<bool> isThere(int address) const {
        const capture::StationRecord& heard = at(address);
        // It may have come back while the scan went on.
        const bool isScanLatest = lastScan_ && (heard.sent == 0 || heard.silences > 0);
        if (heard.isSilent || heard.silences > (heard.sent > 0 ? 1 : 0) ||
            (isScanLatest && !lastScan_->answered.test(address))) {
            return false;
        }
        return heard.sent > 0 ? std::optional(true) : std::nullopt;
    }

    std::optional<FaultKind> differenceAt(const Project& plan, int address) const {
        const Station* planned = plan.at(address);
        const capture::StationRecord& heard = at(address);
        if (address == plant().ownAddress || !isThere(address).has_value()) {
            return std::nullopt;
        }
        if (isThere(address) == false) {
            return planned ? std::optional(PlanMissing) : std::nullopt;
        }
        if (planned) {
            const bool isOther = heard.ident() && planned->ident() && planned->ident() != heard.ident();
            return planned->isMaster() != heard.isMaster || isOther ? std::optional(WrongIdent) : std::nullopt;
        }
        // A project without slaves counts as no plan.
        if (heard.isMaster || std::ranges::all_of(plan.stations, &Station::isMaster)) {
            return std::nullopt;
        }
        return address == kFactoryAddress.value() && heard.ident() ? NewDevice : Unexpected;
    }

    void compare(Moment now) {
        std::set<FaultSubject> found;
        StationSet missing;
        StationSet there;
        for (int address = 0; plant().plan && address < kBroadcast.value(); ++address) {
            const auto kind = differenceAt(*plant().plan, address);
            missing[address] = kind == PlanMissing;
            there[address] = isThere(address) == true;
            if (kind) {
                found.insert({*kind, {address}});
            }
        }
        if (missing.count() > 1) {
            found.insert({MissingTogether, addressesIn(missing), {1}});
        }

        for (const FaultSubject& subject : found) {
            const capture::StationRecord& heard = at(subject.stations.front());
            const FaultDetails details{.ident = heard.ident(),
                                       .others = subject.kind == NewDevice || subject.kind == MissingTogether
                                                     ? addressesIn(there)
                                                     : std::vector<int>(),
                                       .count = heard.isMaster ? 1 : 0};
            open(subject, now).details = details;
        }
        for (const FaultSubject& old : std::exchange(open_, found)) {
            if (!found.contains(old)) {
                close(old, now.time);
            }
        }
    }

    std::optional<Scanned> lastScan_;
    std::set<FaultSubject> open_;
};

} // namespace

std::unique_ptr<Detector> detectPlanDifferences(const Detector::Context& context) {
    return std::make_unique<PlanDetector>(context);
}

} // namespace bw::core
