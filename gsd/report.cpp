#include "gsd/report.h"

#include <algorithm>

namespace bw::gsd {

Finding* Report::open(Rule rule, bool matters, Span span) {
    const Severity usual = infoOf(rule).severity;
    const Severity severity = usual == Severity::Error && !matters ? Severity::Warning : usual;
    Tally& tally = tallies_[static_cast<std::size_t>(rule)][static_cast<std::size_t>(severity)];
    if (tally.kept == (severity == Severity::Note ? notesPerRule_ : kMostPerRule)) {
        ++findings_[tally.last].more;
        return nullptr;
    }
    tally = {tally.kept + 1, findings_.size()};
    return &findings_.emplace_back(Finding{rule, severity, span});
}

std::vector<Finding> Report::take() {
    std::ranges::stable_sort(findings_, {}, [](const Finding& finding) { return finding.span.offset; });
    return std::move(findings_);
}

} // namespace bw::gsd
