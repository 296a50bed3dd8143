#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Slaves that leave data exchange although they answer, and those of them that have restarted.
class RestartDetector final : public Detector {
public:
    explicit RestartDetector(const Context& context) : Detector(context) {
        subscribe(&RestartDetector::onLeft);
        subscribe(&RestartDetector::onDiagnosed);
        subscribe(&RestartDetector::onExchanged);
        subscribe(&RestartDetector::onTick);
        subscribe<capture::Parameterised>([this](const capture::Parameterised& event) { confirm(event.station); });
        subscribe<capture::Silent>([this](const capture::Silent& event) { end(event.station, event.since.time); });
        subscribe<capture::Finish>([this](const capture::Finish& event) { settle(event.at.time); });
    }

private:
    /// A slave that leaves sooner after its start has not restarted: it cannot work as it was started.
    static constexpr int kFewestExchanges = 5;
    /// Restarts that show within so many cycles have happened together.
    static constexpr int kCyclesTogether = 4;
    /// A master may start a slave anew to change it. So often within a minute, it does so as it is not content.
    static constexpr int kFewestNewStarts = 3;
    static constexpr std::chrono::minutes kNewStartsWithin{1};

    struct Slave {
        std::optional<Moment> left{};
        bool wasPolledWell = false;
        bool isRefusing = false;
        int newStarts = 0;
        Moment firstNewStart{};
    };

    void onLeft(const capture::LeftExchange& event) {
        using enum capture::LeftExchange::Reason;
        Slave& slave = slaves_[event.station];
        if (event.reason == GivenUp) {
            return;
        }
        if (event.reason == Refused) {
            slave.isRefusing = true;
            close({RefusedExchange, {event.station}}, event.at.time);
            open({RefusedExchange, {event.station}}, event.at).details = {
                .count = static_cast<int>(event.refusal),
                .total = static_cast<std::int64_t>(at(event.station).outputBytes.value_or(0)),
                .limit = plant().watchdogOf(event.station).value_or(Time())};
        } else {
            add({LeftExchange, {event.station}}, event.at, event.at.time);
        }
        if (event.reason == StartedAnew) {
            noteNewStart(event);
        } else if (!slave.left && (event.reason == AskedForParameters || event.refusal == fdl::Status::RS)) {
            slave.left = event.at;
            slave.wasPolledWell = event.exchanges >= kFewestExchanges &&
                                  plant().judge(event.station, event.longestGap) == Plant::Polling::InTime;
        }
    }

    void noteNewStart(const capture::LeftExchange& event) {
        Slave& slave = slaves_[event.station];
        if (slave.newStarts == 0 || event.at.time - slave.firstNewStart.time > kNewStartsWithin) {
            slave.newStarts = 0;
            slave.firstNewStart = event.at;
        }
        if (++slave.newStarts >= kFewestNewStarts && at(event.station).master != plant().ownAddress) {
            add({StartedOver, {event.station}}, event.at, event.at.time);
        }
    }

    void onDiagnosed(const capture::Diagnosed& event) {
        using enum dp::Flag;
        Slave& slave = slaves_[event.station];
        if (!slave.left) {
            return;
        }
        const dp::Diagnosis& diagnosis = event.diagnosis;
        if (diagnosis.has(CfgFault) || diagnosis.has(PrmFault) || diagnosis.has(NotSupported)) {
            add({ThrownOut, {event.station}}, *slave.left, event.at.time).details.data = toBytes(event.bytes);
        } else if (diagnosis.has(PrmReq) && !diagnosis.owner) {
            confirm(event.station);
        }
        slave.left.reset();
    }

    void confirm(int station) {
        const auto left = std::exchange(slaves_[station].left, std::nullopt);
        if (!left || !slaves_[station].wasPolledWell) {
            return;
        }
        if (fresh_.any() && (fresh_.test(station) || left->time - freshSince_.time > together())) {
            settle(left->time);
        }
        if (fresh_.none()) {
            freshSince_ = *left;
        }
        fresh_.set(station);
    }

    Time together() const { return plant().cycle() * kCyclesTogether + plant().coarseness(); }

    void settle(Time now) {
        if (fresh_.any()) {
            const std::vector<int> stations = addressesIn(std::exchange(fresh_, {}));
            Fault& fault = add({Restarted, stations}, freshSince_,
                               std::max(lastStart_, std::min(now, freshSince_.time + together())));
            fault.details.total = std::ssize(plant().slavesOf(fault.master.value_or(0)));
        }
    }

    void onExchanged(const capture::Exchanged& event) {
        if (event.hasNewData) {
            end(event.station, event.at.time);
        }
    }

    void end(int station, Time time) {
        if (std::exchange(slaves_[station].isRefusing, false)) {
            close({RefusedExchange, {station}}, time);
            if (fresh_.test(station)) {
                lastStart_ = time;
            }
        }
    }

    void onTick(const capture::Tick& tick) {
        if (fresh_.any() && tick.at.time - freshSince_.time > together() * 2) {
            settle(tick.at.time);
        }
    }

    std::array<Slave, Address::kCount> slaves_{};
    StationSet fresh_; ///< They are held back until it is known who else has restarted.
    Moment freshSince_;
    Time lastStart_{};
};

} // namespace

std::unique_ptr<Detector> detectRestarts(const Detector::Context& context) {
    return std::make_unique<RestartDetector>(context);
}

} // namespace bw::core
