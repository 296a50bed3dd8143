#pragma once

#include "gsd/checks/checks.h"

namespace bw::gsd {

/// Goes through the statements in order. It reports keywords that are unknown, misplaced or repeated, or that belong to
/// another GSD revision or kind of station.
class StructureCheck {
public:
    explicit StructureCheck(const Subject& subject) : subject_(subject), firstUses_(keywords().size()) {}

    void add(const Statement& statement);
    void finish(const Device& device);

private:
    /// A keyword with its index, or a numbered definition.
    struct Use {
        const Keyword* keyword;
        std::int64_t index;
        Span span;
        Span values;
    };

    struct Stray {
        const Keyword* keyword;
        Scope scope;
        Span span;
    };

    bool isRestOfAList(const Statement& statement, bool afterComma) const;
    void reportMisplaced(const Stray& stray, std::string_view effect);
    void addUnknown(const Statement& statement);
    void addReference(const Statement& statement);
    void checkPlace(const Statement& statement);
    void noteUse(const Statement& statement);
    void reportDoubles(std::vector<Use>& uses);

    const Subject& subject_;
    std::array<std::vector<Use>, 3> uses_; ///< The keywords used in each open block, outermost block first.
    std::vector<Stray> strays_;            ///< The device-level keywords found inside the open block.
    bool endedInComma_ = false;
    bool moduleHasReference_ = false;
    std::vector<Span> firstUses_; ///< Where each keyword is first used.
    int unknownKeywords_ = 0;
};

} // namespace bw::gsd
