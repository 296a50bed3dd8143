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

    struct Slave {
        std::optional<dp::Configuration> planned{};
        int differences = 0; ///< in a row
    };

    void onPlanChanged(const PlanChanged& event) {
        for (int address = 0; address < kBroadcast.value(); ++address) {
            end(address, event.at.time);
            slaves_[address] = {};
            if (const Station* planned = plant().plan ? plant().plan->at(address) : nullptr;
                planned && planned->isDpSlave()) {
                const SlaveLayout layout = layOut(*planned);
                if (!layout.cfg.empty()) {
                    slaves_[address].planned = layout.lengths;
                }
            }
        }
    }

    void onExchanged(const capture::Exchanged& event) {
        const std::optional<dp::Configuration>& planned = slaves_[event.station].planned;
        // Our own master may run a slave as it was found, and what it runs it checks itself.
        if (!planned || event.isRefused || plant().ownSlaves.test(event.station)) {
            return;
        }
        const auto inputs = static_cast<int>(event.inputBytes);
        const auto outputs = static_cast<int>(event.outputBytes);
        if (inputs != planned->inputBytes) {
            differ(event, Direction::In, inputs, planned->inputBytes);
        } else if (outputs != planned->outputBytes && outputs > 0) { // In Clear, a fail-safe slave is sent none.
            differ(event, Direction::Out, outputs, planned->outputBytes);
        } else {
            end(event.station, event.at.time);
        }
    }

    void differ(const capture::Exchanged& event, Direction direction, int length, int planned) {
        int& differences = slaves_[event.station].differences;
        if (differences == kFewestExchanges) {
            return;
        }
        if (++differences == kFewestExchanges) {
            open({LengthsDiffer, {event.station}}, event.at).details = {
                .other = static_cast<int>(direction), .count = length, .total = planned};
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
