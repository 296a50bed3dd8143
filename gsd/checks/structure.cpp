#include "gsd/checks/structure.h"

#include <algorithm>
#include <utility>

namespace bw::gsd {
namespace {

std::size_t depthOf(Scope scope) {
    if (scope == Scope::Top) {
        return 0;
    }
    return scope == Scope::TypedDiagArea || scope == Scope::DataArea ? 2 : 1;
}

} // namespace

void StructureCheck::add(const Statement& statement) {
    const bool afterComma =
        std::exchange(endedInComma_, statement.strayComma && statement.strayComma->end() == statement.span.end());
    if (isRestOfAList(statement, afterComma)) {
        subject_.report.add(
            Rule::Syntax, statement.span,
            "These numbers belong to no list, and are lost. A backslash is missing at the end of the line before.");
        return;
    }
    if (statement.isLoneNumber()) {
        addReference(statement);
        return;
    }
    const Keyword* keyword = statement.keyword;
    if (!keyword) {
        addUnknown(statement);
        return;
    }
    if (Span& first = firstUses_[keyword - keywords().data()]; first.length == 0) {
        first = statement.nameSpan();
    }
    if (!keyword->correctName.empty() || statement.name.contains(' ')) {
        subject_.report.add(Rule::KeywordMisspelt, statement.nameSpan(),
                            "\"{}\" should be {}. Other tools ignore the line.", statement.name,
                            keyword->correctName.empty() ? std::string_view(keyword->name) : keyword->correctName);
    } else if (keyword->audience == Audience::Vendor) {
        subject_.report.add(Rule::KeywordVendor, statement.nameSpan(),
                            "{} is a vendor's own keyword, which other tools ignore.", keyword->name);
    }
    checkPlace(statement);
    noteUse(statement);
}

bool StructureCheck::isRestOfAList(const Statement& statement, bool afterComma) const {
    const std::string_view text = subject_.textOf(statement.span);
    if (statement.isLoneNumber()) {
        return afterComma && (text.starts_with("0x") || text.starts_with("0X")); // a reference is seldom in hex
    }
    return !statement.keyword && !statement.hasEquals && text.front() >= '0' && text.front() <= '9' &&
           text.contains(',');
}

void StructureCheck::addUnknown(const Statement& statement) {
    constexpr int kMostLookedUp = 200; // The search for a similar keyword is slow.
    if (statement.name.empty() ||
        !(statement.hasEquals || statement.span.length == statement.name.size() || !statement.junk)) {
        subject_.report.add(
            Rule::JunkLine, statement.span,
            "\"{}\" is neither a statement nor a comment. It is ignored here, and may stop other tools.",
            subject_.excerpt(statement.span));
    } else if (const Keyword* near = ++unknownKeywords_ <= kMostLookedUp ? nearestKeyword(statement.name) : nullptr) {
        subject_.report.add(Rule::KeywordMisspelt, statement.nameSpan(),
                            "\"{}\" is unknown, so the line is ignored. Did you mean {}?", statement.name, near->name);
    } else {
        subject_.report.add(Rule::KeywordUnknown, statement.nameSpan(), "\"{}\" is unknown, so the line is ignored.",
                            subject_.excerpt(statement.nameSpan()));
    }
}

void StructureCheck::addReference(const Statement& statement) {
    if (statement.scope != Scope::Module) {
        subject_.report.add(Rule::ReferenceStray, statement.span,
                            "A lone number is a module's reference, and this one is in no module. It is ignored.");
    } else if (std::exchange(moduleHasReference_, true)) {
        subject_.report.add(Rule::ReferenceDoubled, statement.span,
                            "The module already has a reference, so projects may take it for another.");
    } else if (statement.values.front().number() > 0xFFFF) {
        subject_.report.add(Rule::ValueRange, statement.span,
                            "A module's reference takes 0 to 65535, so projects may take this module for another.");
    }
}

void StructureCheck::checkPlace(const Statement& statement) {
    const Keyword& keyword = *statement.keyword;
    const bool inPlace = includes(keyword.scopes, statement.scope);
    if (inPlace && (keyword.closes || keyword.opens != Scope::None)) {
        // If the block was never closed, that alone is reported, and not each keyword that ended up inside it.
        for (const Stray& stray : std::exchange(strays_, {})) {
            if (stray.scope == statement.scope) {
                reportMisplaced(stray, "It is taken for the whole device, and other tools may not.");
            }
        }
    }
    if (inPlace) {
        return;
    }
    if (keyword.closes) {
        subject_.report.add(Rule::BlockUnopened, statement.nameSpan(),
                            "{} has no block to end, so the lines before it belong to none.", keyword.name);
    } else if (includes(keyword.scopes, Scope::Top)) {
        strays_.push_back({&keyword, statement.scope, statement.nameSpan()});
    } else {
        reportMisplaced({&keyword, statement.scope, statement.nameSpan()}, "It is ignored.");
    }
}

void StructureCheck::reportMisplaced(const Stray& stray, std::string_view effect) {
    subject_.report.addFor(matters(*stray.keyword), Rule::KeywordMisplaced, stray.span, "{} belongs {}, not {}. {}",
                           stray.keyword->name, placeOf(stray.keyword->scopes), placeOf(stray.scope), effect);
}

void StructureCheck::noteUse(const Statement& statement) {
    const Keyword& keyword = *statement.keyword;
    const std::size_t depth = depthOf(statement.scope);
    const auto& values = statement.values;
    const Span valueSpan =
        values.empty() ? Span{}
                       : Span{values.front().span.offset, values.back().span.end() - values.front().span.offset};
    if (keyword.opens != Scope::None) {
        for (std::size_t inner = depth + 1; inner < uses_.size(); ++inner) {
            reportDoubles(uses_.at(inner));
        }
        moduleHasReference_ = moduleHasReference_ && keyword.key != Key::Module;
        if ((keyword.key == Key::Parameter || keyword.key == Key::Texts) && !values.empty()) {
            uses_[0].push_back({&keyword, values.front().number(), statement.span, {}});
        }
    } else if (keyword.shape == Shape::DataType) {
        // A parameter has one data type, so all type keywords count as the same keyword.
        static const Keyword* const anyType = findKeyword("Unsigned8");
        uses_.at(depth).push_back({anyType, 0, statement.span, statement.span});
    } else if (!keyword.repeatable && !keyword.closes) {
        uses_.at(depth).push_back(
            {&keyword, statement.index ? statement.index->number() : 0, statement.span, valueSpan});
    }
}

void StructureCheck::reportDoubles(std::vector<Use>& uses) {
    std::ranges::sort(uses, {}, [](const Use& use) { return std::tuple(use.keyword, use.index, use.span.offset); });
    for (std::size_t at = 1; at < uses.size(); ++at) {
        const Use& before = uses[at - 1];
        const Use& use = uses[at];
        if (use.keyword != before.keyword || use.index != before.index) {
            continue;
        }
        const int line = subject_.lineOf(before.span);
        if (use.keyword->key == Key::Parameter) {
            subject_.report.add(Rule::ParameterDoubled, use.span,
                                "ExtUserPrmData {} is also defined in line {}, so a Ref may set the wrong bits.",
                                use.index, line);
        } else if (use.keyword->key == Key::Texts) {
            subject_.report.add(Rule::LabelsDoubled, use.span,
                                "PrmText {} is also defined in line {}, so values may be shown with the wrong labels.",
                                use.index, line);
        } else if (subject_.textOf(use.values) == subject_.textOf(before.values)) {
            subject_.report.add(Rule::KeywordRepeated, use.span, "This repeats line {}, and changes nothing.", line);
        } else {
            subject_.report.addFor(
                matters(*use.keyword), Rule::KeywordConflict, use.span,
                "Line {} gives this another value. The later one counts here, and other tools may take the first.",
                line);
        }
    }
    uses.clear();
}

void StructureCheck::finish(const Device& device) {
    for (auto& uses : uses_) {
        reportDoubles(uses);
    }
    const int revision = device.revision();
    const Audience other = device.isMaster() ? Audience::Slave : Audience::Master;
    for (const Keyword& keyword : keywords()) {
        const Span first = firstUses_[&keyword - keywords().data()];
        if (first.length == 0 || keyword.closes) {
            continue;
        }
        if (keyword.audience == other) {
            subject_.report.add(Rule::KeywordForeign, first,
                                "{} is for {}, so it has no effect here. Is Station_Type right?", keyword.name,
                                device.isMaster() ? "slaves" : "masters");
        } else if (keyword.since > revision) {
            subject_.report.add(
                Rule::KeywordTooNew, first,
                "{} came with revision {}, and the file says that it is of revision {}. An old tool ignores it.",
                keyword.name, keyword.since, revision);
        }
    }
}

} // namespace bw::gsd
