#pragma once

#include "core/base/finding.h"

#include <QDateTime>

/// Times of day and durations in words.
namespace bw::core {

/// Counted from 1970, or from the start of a log's own clock.
using Instant = std::chrono::nanoseconds;

Instant instantOf(const QDateTime& time);
QDateTime dateTimeOf(Instant instant);
inline Instant presentInstant() {
    return std::chrono::system_clock::now().time_since_epoch();
}
/// Whether it counts from 1970, and so has a date.
bool hasDate(Instant instant);

/// "2026-03-01T02:14:07.250+01:00", for programs.
QString isoText(Instant instant);
/// "2026-03-01 02:14:07.250", in local time.
QString dateText(Instant instant);
/// "02:14:07.250", or "12.345 s" early on a log's own clock.
QString clockText(Instant instant);
/// "250 ms", "12.5 s", "4 min 10 s" or "3 h 20 min"
QString durationText(std::chrono::nanoseconds duration);
/// "Since 02:14:07.250", or "From 02:14:07.250 to 02:14:09.100". Empty without time stamps.
QString courseText(const Finding& finding);
/// The message and the advice, and a line each for the effects and the course.
QString fullTextOf(const Finding& finding);

} // namespace bw::core
