#include "core/compile/slave_layout.h"
#include "core/diagnosis/detector.h"

namespace bw::core {
namespace {

/// Slaves whose data has another length than in the user's project. That shows also if we have heard no start-up.
class PlanLengthDetector final : public Detector {
public:
    explicit PlanLengthDetector(const Context& context) : Detector(context) {
        subscribe(&PlanLengthDetector::onPlanChanged);
        subscribe(&PlanLengthDetector::onExchanged);
        subscribe<capture::Silent>([this](const capture::Silent& event) { end(event.station, event.since.time); });
    }

private:
    /// Fewer may be the damage of a telegram, or the start of a slave.
    static constexpr int kFewestExchanges = 4;

    struct Planned {
        int inputBytes;
        int outputBytes;
        bool isFailSafe;

        bool operator==(const Planned&) const = default;
    };
    struct Slave {
        std::optional<Planned> planned{};
        int differences = 0; ///< in a row
    };

    std::optional<Planned> plannedAt(int address) const {
        const Station* station = plant().plan ? plant().plan->at(address) : nullptr;
        if (!station || !station->isDpSlave()) {
            return std::nullopt;
        }
        const SlaveLayout layout = layOut(*station);
        if (layout.cfg.empty()) {
            return std::nullopt;
        }
        return Planned{layout.lengths.inputBytes, layout.lengths.outputBytes, layout.isFailSafe};
    }

    void onPlanChanged(const PlanChanged& event) {
        for (int address = 0; address < kBroadcast.value(); ++address) {
            if (const auto planned = plannedAt(address); planned != slaves_[address].planned) {
                end(address, event.at.time);
                slaves_[address].planned = planned;
            }
        }
    }

    /// In Clear, a fail-safe slave is sent no outputs.
    bool mayGetNoOutputs(int station) const {
        return at(at(station).master.value_or(0)).isInClear.value_or(slaves_[station].planned->isFailSafe);
    }

    void onExchanged(const capture::Exchanged& event) {
        const std::optional<Planned>& planned = slaves_[event.station].planned;
        // Our own master may run a slave as it was found, and what it runs it checks itself.
        if (!planned || !event.inputBytes || plant().ownSlaves.test(event.station)) {
            return;
        }
        const auto inputs = static_cast<int>(*event.inputBytes);
        const auto outputs = static_cast<int>(event.outputBytes);
        if (inputs != planned->inputBytes) {
            differ(event, Direction::In, inputs, planned->inputBytes);
        } else if (outputs == planned->outputBytes) {
            end(event.station, event.at.time);
        } else if (outputs > 0 || !mayGetNoOutputs(event.station)) {
            differ(event, Direction::Out, outputs, planned->outputBytes);
        }
    }

    void differ(const capture::Exchanged& event, Direction direction, int length, int planned) {
        int& differences = slaves_[event.station].differences;
        if (differences == kFewestExchanges) {
            return;
        }
        if (++differences == kFewestExchanges) {
            open({LengthsDiffer, {event.station}}, event.at).details = {
                .count = length, .total = planned, .data = {static_cast<std::uint8_t>(direction)}};
        }
    }

    void end(int station, Time time) {
        if (std::exchange(slaves_[station].differences, 0) == kFewestExchanges) {
            close({LengthsDiffer, {station}}, time);
        }
    }

    std::array<Slave, Address::kCount> slaves_{};
};

} // namespace

std::unique_ptr<Detector> detectPlanLengths(const Detector::Context& context) {
    return std::make_unique<PlanLengthDetector>(context);
}

} // namespace bw::core
