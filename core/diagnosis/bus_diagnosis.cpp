#include "core/diagnosis/bus_diagnosis.h"

namespace bw::core {

BusDiagnosis::BusDiagnosis(const capture::Source& source) {
    constexpr std::size_t kMostClockSteps = 1000;

    analyser_.source() = source;
    capture::Events& events = analyser_.events();
    events.subscribe<capture::Parameterised>([this](const auto& event) { plant_.updateWatchdog(event.station); });
    events.subscribe<capture::ClockSetBack>([this](const capture::ClockSetBack& step) {
        if (clockSteps_.size() < kMostClockSteps) {
            clockSteps_.push_back(step);
        } else {
            clockSteps_.back().by += step.by;
        }
    });
    for (MakeDetector* make : {detectClear,           detectCompetition,  detectDamage,      detectDoubledAddresses,
                               detectHeldTokens,      detectJams,         detectLateAnswers, detectLengths,
                               detectModes,           detectNoiseSources, detectOutages,     detectPauses,
                               detectPlanDifferences, detectPlanLengths,  detectRepeats,     detectReports,
                               detectRestarts,        detectReturns,      detectRing,        detectServices,
                               detectSignals,         detectStartUps,     detectSwaps,       detectSwitchedLoads,
                               detectTiming,          detectUnpolled,     detectWatchdogs,   detectWrongAddresses}) {
        detectors_.push_back(make({events, own_, plant_, book_}));
    }
}

void BusDiagnosis::setProjects(std::shared_ptr<const Project> plan, std::shared_ptr<const Project> names) {
    plant_.plan = std::move(plan);
    plant_.names = names ? std::move(names) : plant_.plan;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        plant_.updateWatchdog(address);
    }
    own_.publish(PlanChanged{analyser_.now()});
}

Faults BusDiagnosis::faults(std::int64_t changedSince) const {
    return {.list = changedSince < revision() ? book_.changedSince(changedSince) : std::vector<Fault>(),
            .names = plant_.names,
            .clockSteps = clockSteps_,
            .now = traffic().now,
            .isTimed = traffic().isTimed,
            .hasHoles = traffic().holes > 0};
}

} // namespace bw::core
