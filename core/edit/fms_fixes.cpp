#include "core/edit/fms_fixes.h"

#include "core/compile/fms_flaws.h"

#include <algorithm>

namespace bw::core {

bool applyFix(Project& project, const Finding& finding) {
    const Flaws flaws = flawsOf(project);
    const auto found = std::ranges::find(flaws.all, finding, &Flaws::Flaw::finding);
    if (found == flaws.all.end() || !finding.fixable) {
        return false;
    }
    found->fix.apply(project);
    return true;
}

Findings applyFixes(Project& project) {
    constexpr std::size_t kMostFixes = 1000;
    Findings fixed;
    while (fixed.size() < kMostFixes) {
        Flaws flaws = flawsOf(project);
        // Fix a wrong type or user first, as many other errors follow from it.
        std::ranges::stable_partition(flaws.all, [](const Flaws::Flaw& flaw) {
            return flaw.finding.rule == Rule::TypeMismatch || flaw.finding.rule == Rule::UserMismatch;
        });
        // An error that comes back was undone by another fix, and is left to the user.
        const auto next = std::ranges::find_if(flaws.all, [&](const Flaws::Flaw& flaw) {
            return flaw.finding.severity == Severity::Error && flaw.finding.fixable &&
                   std::ranges::find(fixed, flaw.finding) == fixed.end();
        });
        if (next == flaws.all.end()) {
            break;
        }
        next->fix.apply(project);
        fixed.push_back(next->finding);
    }
    return fixed;
}

} // namespace bw::core
