#include "core/diagnosis/detector.h"
#include "core/diagnosis/reported.h"

namespace bw::core {
namespace {

/// What slaves report of themselves. Each different diagnosis is a fault of its own; the words join what they share.
class ReportDetector final : public Detector {
public:
    explicit ReportDetector(const Context& context) : Detector(context) {
        subscribe(&ReportDetector::onDiagnosed);
        subscribe(&ReportDetector::onSilent);
    }

private:
    /// A slave often sets Stat_Diag for a moment after its start.
    static constexpr int kLastingStatic = 4;
    /// One that has never exchanged data may just be slow to start.
    static constexpr std::chrono::seconds kSlowStart{5};

    struct Slave {
        Bytes reported{};
        int staticRun = 0;
        Moment staticSince{};
    };

    void onDiagnosed(const capture::Diagnosed& event) {
        noteStatic(event);
        Slave& slave = slaves_[event.station];
        const Bytes reported = reportedPartOf(event.diagnosis);
        if (reported == slave.reported) {
            return;
        }
        close({Reported, {event.station}, std::exchange(slave.reported, reported)}, event.at.time);
        const FaultSubject subject{Reported, {event.station}, reported};
        const Bytes& cfg = at(event.station).configuration.data;
        // Many slaves tell of their state in every diagnosis, without having a fault.
        if (const auto told = reportedIn(subject, cfg, plant().names.get()); !told.empty()) {
            Fault& fault = open(subject, event.at);
            fault.details.configuration = cfg;
            fault.parts = static_cast<int>(told.size());
        }
    }

    void noteStatic(const capture::Diagnosed& event) {
        Slave& slave = slaves_[event.station];
        if (!event.diagnosis.has(dp::Flag::StatDiag)) {
            endStatic(event.station, event.at.time);
            return;
        }
        if (slave.staticRun++ == 0) {
            slave.staticSince = event.at;
        }
        if (slave.staticRun >= kLastingStatic || plant().isAskedInPassing(event.master, event.station)) {
            open({NotReady, {event.station}}, slave.staticSince).details.limit =
                at(event.station).hasExchanged ? Time() : kSlowStart;
        }
    }

    void endStatic(int station, Time time) {
        if (std::exchange(slaves_[station].staticRun, 0) > 0) {
            close({NotReady, {station}}, time);
        }
    }

    /// If the fault is still there when it is back, it says so again.
    void onSilent(const capture::Silent& event) {
        endStatic(event.station, event.since.time);
        close({Reported, {event.station}, std::exchange(slaves_[event.station].reported, {})}, event.since.time);
    }

    std::array<Slave, Address::kCount> slaves_{};
};

} // namespace

std::unique_ptr<Detector> detectReports(const Detector::Context& context) {
    return std::make_unique<ReportDetector>(context);
}

} // namespace bw::core
