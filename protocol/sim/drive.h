#pragma once

#include "protocol/profidrive/axes.h"
#include "protocol/profidrive/pkw.h"
#include "protocol/profidrive/states.h"
#include "protocol/sim/application.h"

#include <map>

namespace bw::sim {

/// A drive that follows the state diagram, with a few parameters behind record 47 and the parameter channel.
class Drive final : public Application {
public:
    Drive(Address address, const std::vector<profidrive::Axis>& axes);

    /// Stops every axis with this fault, until the control word resets it.
    void trip(std::uint16_t fault);

    void run(Seconds time, ByteView outputs, Bytes& inputs) override;
    std::optional<Answer> serve(const dpv1::Record& request) override;

private:
    struct Parameter {
        profidrive::Value value;
        bool isArray = false;
        std::optional<std::pair<double, double>> limits{}; ///< Without limits, it can only be read.
    };

    struct Motor {
        profidrive::Axis axis;
        profidrive::State state = profidrive::State::Inhibited;
        std::uint16_t control = 0;
        double speed = 0; ///< 1 is the reference
        profidrive::Pkw request{};
        profidrive::Pkw reply{};
    };

    void turn(Motor& motor, Seconds time, ByteView outputs, Bytes& inputs);
    void answerPkw(Motor& motor, ByteView outputs, Bytes& inputs);
    void closeFaultCase();
    profidrive::Value access(const profidrive::Place& place, const profidrive::Value* written);

    std::vector<Motor> motors_;
    std::map<std::uint16_t, Parameter> parameters_;
    Bytes reply_;
    int busyReads_ = 0; ///< that it will still refuse before it gives `reply_`
};

} // namespace bw::sim
