#pragma once

#include "gsd/keywords.h"

#include <vector>

namespace bw::gsd {

/// A stretch of the decoded text, in bytes.
struct Span {
    std::uint32_t offset = 0;
    std::uint32_t length = 0;

    std::uint32_t end() const { return offset + length; }
    bool operator==(const Span&) const = default;
};

struct Value {
    enum class Kind : std::uint8_t {
        Number,
        Range,
        Text,
        OpenText, ///< its closing quote is missing
        Families, ///< from the first @ to the end of the line
    };

    Kind kind = Kind::Number;
    bool afterComma = false;
    Span span{};
    Range range{};          ///< both ends are equal for a number
    std::string_view raw{}; ///< For a text, the characters between the quotes.

    bool isNumber() const { return kind == Kind::Number; }
    bool isText() const { return kind == Kind::Text || kind == Kind::OpenText; }
    std::int64_t number() const { return range.min; }
    /// Returns the text without continuation marks, and without the blanks that many files pad their texts with.
    std::string text() const;
};

/// One logical line. Its views point into the text.
struct Statement {
    Span span{};             ///< without the comment
    std::string_view name{}; ///< empty for a line that is only a number, or junk
    const Keyword* keyword = nullptr;
    std::optional<Value> index{};
    bool hasEquals = false;
    std::vector<Value> values{};
    std::optional<Span> strayComma{}; ///< A comma that no value follows.
    std::optional<Span> junk{};       ///< the rest of the line, from where it made no sense
    Scope scope = Scope::Top;

    Span nameSpan() const { return {span.offset, static_cast<std::uint32_t>(name.size())}; }
    bool isLoneNumber() const { return name.empty() && values.size() == 1; }
};

} // namespace bw::gsd
