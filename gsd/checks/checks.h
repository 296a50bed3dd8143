#pragma once

#include "gsd/device.h"
#include "gsd/help.h"
#include "gsd/lines.h"
#include "gsd/report.h"

/// The checks that make up the validator. Each message ends by saying what effect the fault has.
namespace bw::gsd {

/// The file being checked, and the report that takes the findings.
struct Subject {
    std::string_view text;
    const Lines& lines;
    Report& report;

    std::string_view textOf(Span span) const { return text.substr(span.offset, span.length); }
    /// Returns the text of `span`, shortened to fit into a message.
    std::string_view excerpt(Span span) const;
    int lineOf(Span span) const { return lines.lineOf(span.offset); }
};

/// Whether a fault at this keyword changes what the device is sent, or what can be chosen for it.
bool matters(const Keyword& keyword);

void checkLines(const Subject& subject, Span part);

/// Checks the form, values and index of one statement with a known keyword, without regard to other statements.
void checkStatement(const Subject& subject, const Statement& statement);

/// Missing keywords are reported at `start`.
void checkStation(const Subject& subject, const Device& device, Span start);
void checkParameters(const Subject& subject, const Device& device);
void checkModules(const Subject& subject, const Device& device, Span start);
void checkSafety(const Subject& subject, const Device& device);
void checkDiagnosis(const Subject& subject, const Device& device);

} // namespace bw::gsd
