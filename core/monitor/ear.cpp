#include "core/monitor/ear.h"

#include "core/base/clock.h"
#include "core/session/line.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

constexpr auto kShortestStall = 250ms;

} // namespace

Ear::Ear(Link& link, Listener listener)
    : rate_(link.master().parameters().rate),
      isExact_(link.neededSlotTime() == 0_bits),
      isReal_(!isExact_ && !link.line().simulation()),
      listener_(std::move(listener)),
      lastEnd_(link.master().now()),
      origin_(presentInstant() - toDuration(lastEnd_, rate_)),
      // A PC may be late with the rest of a frame for far longer than an adapter.
      cutter_(rate_, isExact_ ? kCharacter : toBitTime(kShortestStall, rate_), {}, [this](capture::Packet packet) {
          packet.time += origin_;
          if (!isEnding_ || !std::holds_alternative<fdl::Incomplete>(fdl::decode(packet.bytes))) {
              listener_.packet(packet);
          }
      }) {}

Ear::Stamp Ear::stamp(BitTime end) {
    constexpr auto kLeastStep = 2s;
    if (!isReal_) {
        return {end};
    }
    // The line calls every few milliseconds, even on a silent bus. The bus's clock does not run while the computer
    // sleeps.
    const auto now = std::chrono::system_clock::now();
    const capture::Time passed = now - std::exchange(lastCall_, now);
    const capture::Time ahead = passed - toDuration(std::max(end - std::exchange(lastEnd_, end), 0_bits), rate_);
    return {end, passed > kShortestStall ? passed : 0s, ahead > kLeastStep ? ahead : 0s};
}

void Ear::hear(ByteView bytes, const Stamp& stamp) {
    origin_ += stamp.clockStep;
    const capture::Time now = origin_ + toDuration(stamp.end, rate_);
    if (stamp.stall > 0s) {
        listener_.stall(now - stamp.stall, now);
    }
    if (bytes.empty()) {
        cutter_.wait(stamp.end);
        listener_.silence(now);
    } else {
        cutter_.push(bytes, stamp.end);
    }
}

void Ear::finish() {
    isEnding_ = true;
    cutter_.wait(kNever);
}

} // namespace bw::core
