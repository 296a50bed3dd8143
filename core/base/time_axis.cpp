#include "core/base/time_axis.h"

#include "core/base/text.h"

#include <span>

namespace bw::core {

std::vector<Tick> ticksBetween(Instant from, Instant until, int most) {
    using namespace std::chrono_literals;
    static constexpr auto kSteps =
        std::to_array<Instant>({1ms, 2ms,  5ms,  10ms, 20ms,  50ms,  100ms, 200ms, 500ms, 1s, 2s, 5s,  10s, 15s,
                                30s, 1min, 2min, 5min, 10min, 15min, 30min, 1h,    2h,    3h, 6h, 12h, 24h});
    const Instant least = (until - from) / std::max(most - 1, 1);
    const std::span steps(kSteps);
    const auto fitting = std::ranges::lower_bound(steps, least);
    const Instant step = fitting == steps.end() ? Instant(std::chrono::ceil<std::chrono::days>(least)) : *fitting;
    const Instant zone = std::chrono::seconds(hasDate(from) ? dateTimeOf(from).offsetFromUtc() : 0);
    const char* format = step < 1s ? "HH:mm:ss.zzz" : "HH:mm:ss";
    if (step >= 1min) {
        format = until - from > 24h ? "MM-dd HH:mm" : "HH:mm";
    }
    std::vector<Tick> ticks;
    for (Instant offset = (step - (from + zone) % step) % step; offset <= until - from; offset += step) {
        const Instant time = from + offset;
        ticks.push_back(
            {time, hasDate(from) ? dateTimeOf(time).toString(format)
                                 : compose(tr("%1 s"), QString::number(std::chrono::duration<double>(time).count()))});
    }
    return ticks;
}

} // namespace bw::core
