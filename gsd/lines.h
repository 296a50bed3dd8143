#pragma once

#include "gsd/statement.h"

namespace bw::gsd {

/// A place in a text. Line and column count from 1, and the column counts characters, not bytes.
struct Position {
    int line = 1;
    int column = 1;

    bool operator==(const Position&) const = default;
};

/// The physical lines of a text. LF, CR LF, CR and CR CR LF each end one.
class Lines {
public:
    /// The text must outlive this object.
    explicit Lines(std::string_view text);

    /// A text that ends with a line end has an empty last line.
    int count() const { return static_cast<int>(spans_.size()); }
    /// Returns the span of a line without its line end.
    Span spanOf(int line) const { return spans_[line - 1]; }
    std::string_view textOf(int line) const { return text_.substr(spanOf(line).offset, spanOf(line).length); }
    std::string_view endOf(int line) const;

    int lineOf(std::uint32_t offset) const;
    Position positionOf(std::uint32_t offset) const;
    /// Returns the byte offset of `position`, or of the nearest position that exists.
    std::uint32_t offsetOf(Position position) const;

private:
    std::string_view text_;
    std::vector<Span> spans_;
};

std::size_t countCharacters(std::string_view utf8);

} // namespace bw::gsd
