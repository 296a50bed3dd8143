#include "core/monitor/reception.h"

#include "core/base/clock.h"
#include "core/session/line.h"

namespace bw::core {
namespace {

constexpr std::chrono::milliseconds kShortestStall{250};

} // namespace

Reception::Reception(Link& link, Listener listener)
    : rate_(link.master().parameters().rate),
      isExact_(link.neededSlotTime() == 0_bits),
      isReal_(!isExact_ && !link.line().simulation()),
      listener_(std::move(listener)),
      lastEnd_(link.master().now()),
      origin_(presentInstant() - toDuration(lastEnd_, rate_)),
      // A PC may be late with the rest of a frame for far longer than an adapter.
      cutter_(rate_, isExact_ ? kCharacter : toBitTime(kShortestStall, rate_), {}, [this](capture::Packet packet) {
          packet.time += origin_;
          listener_.packet(packet);
      }) {}

void Reception::hear(ByteView bytes, BitTime end) {
    if (isReal_) {
        followClock(end);
    }
    if (bytes.empty()) {
        cutter_.wait(end);
        // A telegram may be under way.
        listener_.silence(stampOf(end - wireTime(fdl::kMaxFrameLength)));
    } else {
        cutter_.push(bytes, end);
    }
}

/// The line calls every few milliseconds, even on a silent bus. The bus's clock does not run while the computer sleeps,
/// and does not follow when the time of day is set.
void Reception::followClock(BitTime end) {
    constexpr std::chrono::seconds kLeastStep{2};

    const auto now = std::chrono::system_clock::now();
    const capture::Time passed = now - std::exchange(lastCall_, now);
    const capture::Time ahead = passed - toDuration(std::max(end - std::exchange(lastEnd_, end), 0_bits), rate_);
    if (std::chrono::abs(ahead) > kLeastStep) {
        origin_ += ahead;
    }
    if (passed > kShortestStall) {
        const capture::Time until = stampOf(end);
        listener_.stall(until - passed, until);
    }
}

} // namespace bw::core
