#pragma once

#include "core/base/clock.h"

namespace bw::core {

struct Tick {
    Instant time;
    QString label;
};

/// At most `most` round times from `from` to `until`, for the axis of a plot. Times with a date are local.
std::vector<Tick> ticksBetween(Instant from, Instant until, int most);

} // namespace bw::core
