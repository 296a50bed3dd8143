#include "gsd/help.h"

#include <fmt/core.h>

#include <algorithm>

namespace bw::gsd {
namespace {

std::string_view valuesOf(Shape shape) {
    switch (shape) {
    case Shape::Nothing: return "";
    case Shape::Number: return " = number";
    case Shape::Text: return " = \"text\"";
    case Shape::Bytes: return " = byte,byte,...";
    case Shape::Family: return " = number@name";
    case Shape::BitRange: return " = first-last";
    case Shape::ModuleHead: return " = \"name\" byte,byte,...";
    case Shape::ParameterHead: return " = number \"name\"";
    case Shape::DataType: return " default min-max";
    case Shape::SlotLine: return " = \"name\" default first-last";
    case Shape::Anything: break;
    }
    return " = value";
}

std::string rangeOf(const Keyword& keyword) {
    if (keyword.shape == Shape::Text) {
        return fmt::format("Up to {} characters. ", keyword.range.max);
    }
    if (keyword.shape != Shape::Number && keyword.shape != Shape::BitRange) {
        return {};
    }
    return keyword.range == Range{0, 1} ? "0 or 1. " : fmt::format("{} to {}. ", keyword.range.min, keyword.range.max);
}

std::string obligationOf(const Keyword& keyword) {
    const auto& obligation = keyword.obligation;
    if (!obligation) {
        return {};
    }
    if (!obligation->ifSet.empty()) {
        return fmt::format("Mandatory with {}. ", obligation->ifSet);
    }
    return obligation->fromRevision > keyword.since
               ? fmt::format("Mandatory from revision {}. ", obligation->fromRevision)
               : "Mandatory. ";
}

} // namespace

std::string formOf(const Keyword& keyword) {
    const char* index = keyword.key == Key::BitArea ? "(first-last)" : "(n)";
    return fmt::format("{}{}{}", keyword.name, keyword.index ? index : "", valuesOf(keyword.shape));
}

std::string placeOf(Scope scopes) {
    std::string place = includes(scopes, Scope::Top) ? "outside any block" : "";
    for (const Keyword& opener : keywords()) {
        if (includes(scopes, opener.opens)) {
            place += (place.empty() ? "in " : " or in ") + opener.name;
        }
    }
    return place;
}

std::string factsOf(const Keyword& keyword) {
    constexpr std::array kAudiences{"", "For slaves. ", "For masters. ", "A vendor's own keyword. "};
    constexpr std::array kUses{"", "Buswright acts on it. ", "Buswright reports a project that needs it. ",
                               "It belongs to a function that Buswright does not switch on. ",
                               "It bears on no byte, time or limit. "};
    std::string facts = rangeOf(keyword);
    if (keyword.index && keyword.key != Key::Text) {
        facts += fmt::format("In brackets: {} to {}. ", keyword.index->min, keyword.index->max);
    }
    facts += obligationOf(keyword);
    facts += keyword.needs.empty() ? "" : fmt::format("Needs {}. ", keyword.needs);
    facts += kAudiences.at(static_cast<std::size_t>(keyword.audience));
    facts += keyword.since == 0 ? "" : fmt::format("Since revision {}. ", keyword.since);
    facts += kUses.at(static_cast<std::size_t>(keyword.use));
    return facts + fmt::format("Stands {}.", placeOf(keyword.scopes));
}

std::string completionOf(const Keyword& keyword) {
    if (keyword.index || keyword.shape == Shape::Nothing) {
        return keyword.name + (keyword.index ? "(" : "");
    }
    return keyword.name + (keyword.shape == Shape::DataType ? " " : " = ");
}

std::vector<const Keyword*> keywordsIn(Scope scope, bool forMaster) {
    std::vector<const Keyword*> fitting;
    for (const Keyword& keyword : keywords()) {
        if (includes(keyword.scopes, scope) && keyword.correctName.empty() &&
            keyword.audience != (forMaster ? Audience::Slave : Audience::Master)) {
            fitting.push_back(&keyword);
        }
    }
    return fitting;
}

const Keyword& openerOf(Scope block) {
    return *std::ranges::find(keywords(), block, &Keyword::opens);
}

const Keyword& terminatorOf(Scope block) {
    return *std::ranges::find_if(keywords(),
                                 [&](const Keyword& keyword) { return keyword.closes && keyword.scopes == block; });
}

std::optional<Scope> scopeAfter(const Keyword& keyword) {
    if (keyword.closes) {
        return openerOf(keyword.scopes).scopes;
    }
    return keyword.opens == Scope::None ? std::nullopt : std::optional(keyword.opens);
}

const Keyword* nearestKeyword(std::string_view name) {
    const Keyword* nearest = nullptr;
    std::size_t shortest = name.size() < 10 ? 2 : 3;
    for (const Keyword& keyword : keywords()) {
        if (const std::size_t distance = editDistance(name, keyword.name, shortest);
            distance < shortest && keyword.audience != Audience::Vendor) {
            shortest = distance;
            nearest = &keyword;
        }
    }
    return nearest;
}

std::size_t editDistance(std::string_view from, std::string_view to, std::size_t limit) {
    if (std::max(from.size(), to.size()) - std::min(from.size(), to.size()) >= limit) {
        return limit;
    }
    const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
    const auto same = [&](std::size_t inFrom, std::size_t inTo) { return lower(from[inFrom]) == lower(to[inTo]); };
    // A common start or end does not change the distance, and similar module names consist mostly of those.
    while (!from.empty() && !to.empty() && same(0, 0)) {
        from.remove_prefix(1);
        to.remove_prefix(1);
    }
    while (!from.empty() && !to.empty() && same(from.size() - 1, to.size() - 1)) {
        from.remove_suffix(1);
        to.remove_suffix(1);
    }
    std::vector<std::size_t> row(to.size() + 1);
    std::ranges::generate(row, [next = std::size_t{0}]() mutable { return next++; });
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> twoAbove = row;
    for (std::size_t i = 0; i < from.size(); ++i) {
        twoAbove.swap(above);
        above.swap(row);
        row[0] = i + 1;
        for (std::size_t j = 0; j < to.size(); ++j) {
            row[j + 1] = std::min({above[j] + (same(i, j) ? 0 : 1), above[j + 1] + 1, row[j] + 1});
            if (i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j)) { // two letters swapped are one slip
                row[j + 1] = std::min(row[j + 1], twoAbove[j - 1] + 1);
            }
        }
        if (std::ranges::min(row) >= limit) {
            return limit;
        }
    }
    return std::min(row.back(), limit);
}

} // namespace bw::gsd
