#pragma once

#include "gsd/device.h"
#include "gsd/help.h"
#include "gsd/lines.h"
#include "gsd/report.h"

/// The parts of the validator. Each message ends by saying what the effect is.
namespace bw::gsd {

/// What every check works with.
struct Subject {
    std::string_view text;
    const Lines& lines;
    Report& report;

    std::string_view textOf(Span span) const { return text.substr(span.offset, span.length); }
    /// The same, cut down to something that fits into a message.
    std::string_view excerpt(Span span) const;
    int lineOf(Span span) const { return lines.lineOf(span.offset); }
};

/// Whether a fault at this keyword changes what the device is sent, or what can be chosen for it.
bool matters(const Keyword& keyword);

void checkLines(const Subject& subject, Span part);

/// One statement of a known keyword, by itself: its form, its values and its index.
void checkStatement(const Subject& subject, const Statement& statement);

/// `start` is where to report what is missing.
void checkStation(const Subject& subject, const Device& device, Span start);
void checkParameters(const Subject& subject, const Device& device);
void checkModules(const Subject& subject, const Device& device, Span start);
void checkDiagnosis(const Subject& subject, const Device& device);

} // namespace bw::gsd
