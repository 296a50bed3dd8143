#pragma once

#include "core/diagnosis/fault_book.h"
#include "core/diagnosis/plant.h"

namespace bw::core {

/// We have asked every address.
struct Scanned {
    Moment at;
    StationSet answered;
};

/// We have listened for as long as a user wanted to.
struct Listened {
    Moment at;
};

/// Plant::plan or Plant::names has changed.
struct PlanChanged {
    Moment at;
};

/// What does not come from the traffic.
using OwnEvents = EventBus<Scanned, Listened, PlanChanged>;

/// Opens and closes the faults of one subject, from the events that it subscribes to. It knows no other detector: which
/// fault explains which is in cause_table.cpp.
class Detector {
public:
    struct Context {
        capture::Events& traffic;
        OwnEvents& own;
        const Plant& plant;
        FaultBook& book;
    };

    Detector(const Detector&) = delete;
    Detector& operator=(const Detector&) = delete;
    virtual ~Detector() = default;

protected:
    using enum FaultKind;

    explicit Detector(const Context& context) : context_(context) {}

    template <class Self, class Event>
    void subscribe(void (Self::*handler)(const Event&)) {
        subscribe<Event>([self = static_cast<Self*>(this), handler](const Event& event) { (self->*handler)(event); });
    }
    template <class Event>
    void subscribe(std::function<void(const Event&)> handler) {
        if constexpr (OwnEvents::kCarries<Event>) {
            context_.own.subscribe(std::move(handler));
        } else {
            context_.traffic.subscribe(std::move(handler));
        }
    }

    const Plant& plant() const { return context_.plant; }
    const capture::StationRecord& at(int address) const { return plant().at(address); }

    // See FaultBook.
    Fault& open(const FaultSubject& subject, Moment since) { return placed(context_.book.open(subject, since)); }
    Fault& count(const FaultSubject& subject, Moment moment) { return placed(context_.book.count(subject, moment)); }
    void close(const FaultSubject& subject, Time time) { context_.book.close(subject, time); }
    Fault* lasting(const FaultSubject& subject) { return context_.book.lasting(subject); }
    /// An occurrence that is over when it is found.
    Fault& add(const FaultSubject& subject, Moment since, Time until) {
        Fault& fault = open(subject, since);
        close(subject, until);
        return fault;
    }

private:
    Fault& placed(Fault& fault) const {
        fault.cycle = plant().cycle();
        if (const auto master = fault.stations.empty() ? std::nullopt : at(fault.stations.front()).master) {
            fault.master = *master;
        }
        return fault;
    }

    Context context_;
};

using MakeDetector = std::unique_ptr<Detector>(const Detector::Context& context);

// Each is in the file of its name in detectors/: detectOutages in outages.cpp.
MakeDetector detectClear, detectCompetition, detectDamage, detectDoubledAddresses, detectHeldTokens, detectJams,
    detectLateAnswers, detectLengths, detectModes, detectNoiseSources, detectOutages, detectPauses,
    detectPlanDifferences, detectPlanLengths, detectRepeats, detectReports, detectRestarts, detectReturns, detectRing,
    detectServices, detectSignals, detectStartUps, detectSwitchedLoads, detectTiming, detectUnpolled, detectWatchdogs,
    detectWrongAddresses, detectSwaps;

} // namespace bw::core
