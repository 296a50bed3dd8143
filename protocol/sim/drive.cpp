#include "protocol/sim/drive.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bw::sim {
namespace {

constexpr std::uint16_t kRampTime = 1120; // in seconds, from rest to the reference
constexpr int kFaultCaseBytes = profidrive::kFaultsPerCase * 2;

profidrive::Value wordsOf(const std::vector<std::uint16_t>& words) {
    profidrive::Value value{profidrive::Format::Unsigned16};
    std::ranges::for_each(words, [&](std::uint16_t word) { appendWord(value.data, word); });
    return value;
}

profidrive::Value floatsOf(const std::vector<float>& numbers) {
    profidrive::Value value{profidrive::Format::Float};
    std::ranges::for_each(numbers, [&](float number) { appendFloat(value.data, number); });
    return value;
}

double numberIn(const profidrive::Value& value, int element) {
    return value.format == profidrive::Format::Float ? floatAt(value.at(element), 0)
                                                     : static_cast<double>(numberOf(value.at(element)));
}

void putNumber(Bytes& to, int offset, std::uint64_t number, int length) {
    Bytes bytes;
    appendNumber(bytes, number, length);
    std::ranges::copy(bytes, to.begin() + offset);
}

} // namespace

Drive::Drive(Address address, const std::vector<profidrive::Axis>& axes) {
    using namespace profidrive;
    std::ranges::transform(axes, std::back_inserter(motors_), [](const Axis& axis) { return Motor{axis}; });
    const auto telegram = static_cast<std::uint16_t>(axes.empty() ? 0 : axes.front().telegram.value_or(0));
    parameters_ = {
        {12, {wordsOf({0, 300, 600, 900, 1380, 0, 0, 0}), true, {{0, 18000}}}}, // fixed speeds
        {kNodeAddress, {wordsOf({static_cast<std::uint16_t>(address.value())})}},
        {kTelegramNumber, {wordsOf({telegram})}},
        {kFaultCounter, {wordsOf({0})}},
        {kFaultNumbers, {wordsOf(std::vector<std::uint16_t>(std::size_t{kFaultsPerCase} * 8)), true}},
        {kIdentity, {wordsOf({0xB7, 400, 102, 2026, 203, static_cast<std::uint16_t>(axes.size())}), true}},
        {kProfileNumber, {wordsOf({0x0329})}},
        {1080, {floatsOf({0, 0, 0}), true, {{0, 19500}}}},          // lowest speed
        {1082, {floatsOf({1500, 1500, 1500}), true, {{0, 19500}}}}, // highest speed
        {kRampTime, {floatsOf({2, 2, 2}), true, {{0.01, 650}}}},
        {2000, {floatsOf({1500}), false, {{6, 19500}}}}, // reference speed
    };
}

void Drive::trip(std::uint16_t fault) {
    for (Motor& motor : motors_) {
        motor.state = profidrive::State::Fault;
    }
    Bytes& faults = parameters_.at(profidrive::kFaultNumbers).value.data;
    std::shift_right(faults.begin(), faults.begin() + kFaultCaseBytes, 2);
    putNumber(faults, 0, fault, 2);
    Bytes& counter = parameters_.at(profidrive::kFaultCounter).value.data;
    putNumber(counter, 0, wordAt(counter, 0) + 1, 2);
}

void Drive::closeFaultCase() {
    Bytes& faults = parameters_.at(profidrive::kFaultNumbers).value.data;
    if (wordAt(faults, 0) != 0) {
        std::ranges::rotate(faults, faults.end() - kFaultCaseBytes);
        std::fill_n(faults.begin(), kFaultCaseBytes, 0);
    }
}

void Drive::run(Seconds time, ByteView outputs, Bytes& inputs) {
    for (Motor& motor : motors_) {
        if (motor.axis.hasControl()) {
            turn(motor, time, outputs, inputs);
        }
        if (motor.axis.hasPkw) {
            answerPkw(motor, outputs, inputs);
        }
    }
}

void Drive::turn(Motor& motor, Seconds time, ByteView outputs, Bytes& inputs) {
    using namespace profidrive;
    const Axis& axis = motor.axis;
    // It ignores a control word that does not claim control, except the zero of a master in Clear.
    const std::uint16_t sent = wordAt(outputs, axis.outputs.start);
    const std::uint16_t before =
        std::exchange(motor.control, has(sent, Control::ByBus) || sent == 0 ? sent : motor.control);
    const auto asks = [&](Control bit) { return has(motor.control, bit); };
    const State old = std::exchange(motor.state, nextState(motor.state, motor.control, before, motor.speed != 0));
    if (old == State::Fault && motor.state != old) {
        closeFaultCase();
    }

    const bool mayRun = asks(Control::On) && asks(Control::NoQuickStop);
    const bool hasSetpoint = mayRun && asks(Control::EnableSetpoint) && axis.speedLength() > 0;
    const double wanted =
        hasSetpoint ? static_cast<std::int16_t>(wordAt(outputs, axis.outputs.start + 2)) / double{kFullScale} : 0;
    const double step = time.count() / numberIn(parameters_.at(kRampTime).value, 0);
    if (motor.state != State::Operating || !asks(Control::EnableRamp)) {
        motor.speed = 0;
    } else if (asks(Control::RunRamp) || !mayRun) {
        motor.speed = std::clamp(wanted, motor.speed - step, motor.speed + step);
    }

    std::uint16_t status = statusBitsOf(motor.state);
    for (const auto& [bit, isSet] : {std::pair(Status::NoCoastStop, asks(Control::NoCoastStop)),
                                     {Status::NoQuickStop, asks(Control::NoQuickStop)},
                                     {Status::AtSetpoint, motor.state == State::Operating && motor.speed == wanted},
                                     {Status::BusHasControl, true}}) {
        status |= int{isSet} << static_cast<int>(bit);
    }
    putNumber(inputs, axis.inputs.start, status, 2);
    if (axis.speedLength() > 0) {
        putNumber(inputs, axis.inputs.start + 2, std::lround(motor.speed * kFullScale), 2);
    }
}

void Drive::answerPkw(Motor& motor, ByteView outputs, Bytes& inputs) {
    using profidrive::Pkw;
    // The old reply stands for one more cycle, as a real drive needs time for a new request.
    std::ranges::copy(encode(motor.reply), inputs.begin() + motor.axis.inputs.start - Pkw::kLength);
    const Pkw request = profidrive::decodePkw(outputs.subspan(motor.axis.outputs.start - Pkw::kLength));
    if (std::exchange(motor.request, request) == request) {
        return;
    }
    const auto written = request.written();
    if (request.id == Pkw::NoRequest) {
        motor.reply = {};
    } else if (written || request.id == Pkw::Read || request.id == Pkw::ReadElement) {
        motor.reply = request.replyWith(access(request.placeAsRequest(), written ? &*written : nullptr));
    } else {
        motor.reply = request.replyWith(profidrive::Value::refusal(profidrive::OtherError));
    }
}

profidrive::Value Drive::access(const profidrive::Place& place, const profidrive::Value* written) {
    using namespace profidrive;
    const auto found = parameters_.find(place.number);
    if (found == parameters_.end() || place.attribute != profidrive::Place::Attribute::Value) {
        return Value::refusal(found == parameters_.end() ? NoSuchParameter : NoDescription);
    }
    Parameter& parameter = found->second;
    const int count = std::max<int>(place.elements, 1);
    if (place.subindex + count > parameter.value.count()) {
        return Value::refusal(parameter.isArray ? WrongSubindex : NoArray);
    }
    const std::ptrdiff_t length = *lengthOf(parameter.value.format);
    const auto first = parameter.value.data.begin() + place.subindex * length;
    if (written) {
        const Value typed{parameter.value.format, written->data};
        const bool isUntyped = written->format >= Format::Byte && lengthOf(written->format) == length;
        if (!parameter.limits || (written->format != typed.format && !isUntyped)) {
            return Value::refusal(parameter.limits ? WrongType : ReadOnly);
        }
        if (typed.count() != count) {
            return Value::refusal(WrongCount);
        }
        for (int element = 0; element < count; ++element) {
            if (const double number = numberIn(typed, element);
                !(number >= parameter.limits->first && number <= parameter.limits->second)) {
                return Value::refusal(BeyondLimits);
            }
        }
        std::ranges::copy(typed.data, first);
    }
    return {parameter.value.format, Bytes(first, first + count * length)};
}

std::optional<Application::Answer> Drive::serve(const dpv1::Record& request) {
    using namespace profidrive;
    if (request.place.index != kParameterRecord) {
        return std::nullopt;
    }
    if (request.function == dpv1::Function::Read) {
        const bool isBusy = reply_.empty() || busyReads_-- > 0;
        return isBusy ? Answer(std::unexpect, dpv1::Refusal::kStateConflict) : Answer(std::exchange(reply_, {}));
    }
    const auto job = decodeRequest(request.data);
    if (!job) {
        return Answer(std::unexpect, dpv1::Refusal::kInvalidRange);
    }
    Message reply{job->reference, job->isWrite, job->object};
    for (std::size_t number = 0; number < job->places.size(); ++number) {
        const Value value = access(job->places[number], job->isWrite ? &job->values[number] : nullptr);
        reply.values.push_back(job->isWrite && !value.error() ? Value() : value);
    }
    if (std::ranges::count(reply.values, Value()) == std::ssize(reply.values)) {
        reply.values.clear();
    }
    reply_ = encodeReply(reply, job->places.size());
    if (reply_.size() > dpv1::kLongestRecord) {
        reply.values = {Value::refusal(ReplyTooLong)};
        reply_ = encodeReply(reply, 1);
    }
    busyReads_ = 1;
    return Answer();
}

} // namespace bw::sim
