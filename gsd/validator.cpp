#include "gsd/validator.h"

#include "gsd/checks/structure.h"
#include "gsd/foreign.h"
#include "gsd/parser.h"
#include "gsd/reader.h"

namespace bw::gsd {
namespace {

bool hasKeywords(std::string_view text) {
    Parser parser(text);
    const Statement* statement = parser.next();
    while (statement && !statement->keyword) {
        statement = parser.next();
    }
    return statement != nullptr;
}

Validated overLimit(std::size_t limit, std::string_view what) {
    Report report(1);
    report.add(Rule::NotGsd, {}, "It has more than {} {}, which is the limit for a GSD file.", limit, what);
    return {.findings = report.take(), .isOverLimit = true};
}

} // namespace

Validated validate(std::string_view text, const Lines& lines, Notes notes) {
    Report report(notes == Notes::Folded ? 1 : Report::kMostPerRule);
    if (const auto kind = foreignKind(text)) {
        report.add(Rule::NotGsd, {}, "This is not a PROFIBUS GSD file: it is {}.", *kind);
        return {false, {}, report.take()};
    }

    if (lines.count() > kMostLines) {
        return overLimit(kMostLines, "lines");
    }

    const Subject subject{text, lines, report};
    Parser parser(text);
    DeviceBuilder builder;
    StructureCheck structure(subject);
    while (const Statement* statement = parser.next()) {
        builder.add(*statement);
        structure.add(*statement);
        if (statement->keyword) {
            checkStatement(subject, *statement);
        }
    }
    Device device = builder.finish();
    if (device.modules.size() > kMostModules) {
        return overLimit(kMostModules, "modules");
    }
    structure.finish(device);

    const Span start = parser.marker().value_or(lines.spanOf(1));
    if (!parser.marker()) {
        report.add(Rule::MarkerMissing, start,
                   "The line #Profibus_DP is missing, so other tools read nothing of this file.");
    }
    if (const auto section = parser.nextSection()) {
        report.add(Rule::SecondSection, *section,
                   "A line that starts with # ends the description, so the rest of the file is ignored. Comments start "
                   "with a semicolon.");
    }
    if (!parser.nextSection() && parser.end() < text.size() && hasKeywords(text.substr(parser.end() + 1))) {
        report.add(Rule::EndsEarly, {parser.end(), 1},
                   "This Ctrl-Z character ends the file, so all that follows is ignored. Remove it.");
    }
    for (const auto& [keyword, span] : parser.unclosed()) {
        report.add(Rule::BlockUnclosed, span, "This block has no {}, so the lines after it may be taken as part of it.",
                   terminatorOf(keyword->opens).name);
    }
    checkLines(subject, {start.offset, parser.end() - std::min(start.offset, parser.end())});
    checkStation(subject, device, start);
    checkParameters(subject, device);
    checkModules(subject, device, start);
    checkSafety(subject, device);
    checkDiagnosis(subject, device);
    return {true, std::move(device), report.take()};
}

} // namespace bw::gsd
