#include "core/diagnosis/detector.h"
#include "protocol/dp/identifiers.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Data whose length contradicts the configuration that the slave was sent.
class LengthDetector final : public Detector {
public:
    explicit LengthDetector(const Context& context) : Detector(context) {
        subscribe(&LengthDetector::onExchanged);
        subscribe<capture::Silent>([this](const capture::Silent& event) { end(event.station, event.since.time); });
    }

private:
    /// A slave may have no inputs ready for its first few exchanges.
    static constexpr int kMostEmptyAnswers = 3;

    struct Slave {
        std::int64_t number = 0; ///< of the Chk_Cfg that the lengths are from
        dp::Configuration lengths{};
        int emptyAnswers = 0;
        int steadyAnswers = 0;
        int otherAnswers = 0;
        std::int64_t holes = 0;
        bool takesNoOutputs = false;
        std::optional<Direction> wrong{};
    };

    void onExchanged(const capture::Exchanged& event) {
        const capture::Seen& sent = at(event.station).configuration;
        Slave& slave = slaves_[event.station];
        if (std::exchange(slave.number, sent.number) != sent.number) {
            slave.lengths = dp::decodeConfiguration(sent.data);
        }
        if (!sent) {
            compareWithEarlier(event);
            return;
        }
        if (!slave.lengths.complete || at(event.station).refusesStart) {
            return;
        }

        const auto outputs = static_cast<int>(event.outputBytes);
        const auto inputs = static_cast<int>(event.inputBytes.value_or(slave.lengths.inputBytes));
        // In Clear, a fail-safe slave is sent no outputs.
        slave.takesNoOutputs = slave.takesNoOutputs || (outputs == 0 && !event.isRefused);
        slave.emptyAnswers = inputs == 0 && !event.isRefused ? slave.emptyAnswers + 1 : 0;
        const bool isFailSafe = outputs == 0 && slave.takesNoOutputs;
        const bool isNotReady = inputs == 0 && slave.emptyAnswers <= kMostEmptyAnswers;
        if (outputs != slave.lengths.outputBytes && !isFailSafe) {
            accuse(event, Direction::Out, outputs, slave.lengths.outputBytes);
        } else if (inputs != slave.lengths.inputBytes && !event.isRefused && !isNotReady) {
            accuse(event, Direction::In, inputs, slave.lengths.inputBytes);
        } else if (!event.isRefused && inputs == slave.lengths.inputBytes) {
            end(event.station, event.at.time);
        }
    }

    /// We have not heard its configuration. But without a new one, the length of its inputs cannot change.
    void compareWithEarlier(const capture::Exchanged& event) {
        constexpr int kSettled = 20;
        Slave& slave = slaves_[event.station];
        if (!event.inputBytes) {
            return;
        }
        const auto inputs = static_cast<int>(*event.inputBytes);
        if (inputs == slave.lengths.inputBytes) {
            slave.steadyAnswers = std::min(slave.steadyAnswers + 1, kSettled);
            slave.otherAnswers = 0;
            end(event.station, event.at.time);
        } else if (slave.steadyAnswers < kSettled || slave.lengths.inputBytes == 0 ||
                   slave.holes != plant().traffic.holes) {
            slave.lengths.inputBytes = inputs;
            slave.steadyAnswers = 0;
        } else if (++slave.otherAnswers > kMostEmptyAnswers) {
            accuse(event, Direction::In, inputs, slave.lengths.inputBytes);
        }
        slave.holes = plant().traffic.holes;
    }

    static FaultSubject subjectOf(int station, Direction direction) {
        return {LengthMismatch, {station}, {static_cast<std::uint8_t>(direction)}};
    }

    void accuse(const capture::Exchanged& event, Direction direction, int length, int configured) {
        if (slaves_[event.station].wrong != direction) {
            end(event.station, event.at.time);
            slaves_[event.station].wrong = direction;
            const capture::Seen& sent = at(event.station).configuration;
            Fault& fault = open(subjectOf(event.station, direction), event.at);
            fault.details = {.count = length, .total = configured, .configuration = sent.data};
            fault.telegrams = {sent.number};
        }
    }

    void end(int station, Time time) {
        if (const auto wrong = std::exchange(slaves_[station].wrong, std::nullopt)) {
            close(subjectOf(station, *wrong), time);
        }
    }

    std::array<Slave, Address::kCount> slaves_{};
};

} // namespace

std::unique_ptr<Detector> detectLengths(const Detector::Context& context) {
    return std::make_unique<LengthDetector>(context);
}

} // namespace bw::core
