#pragma once

#include "gsd/statement.h"

namespace bw::gsd {

/// Walks through the DP part of a file: from the marker to the next "#" line, Ctrl-Z or the end. It looks up each
/// statement's keyword and keeps track of the blocks.
class Parser {
public:
    struct OpenBlock {
        const Keyword* keyword;
        Span span;
    };

    /// The text must outlive the parser and its statements.
    explicit Parser(std::string_view text);

    /// Returns the next statement, or null at the end. The statement is valid until the next call.
    const Statement* next();

    /// Returns the place of the "#Profibus_DP" marker. If there is none, the whole text is read.
    std::optional<Span> marker() const { return marker_; }
    /// Returns the "#" line that ended the DP part, if any. This and `end` are valid once `next` has returned null.
    std::optional<Span> nextSection() const { return nextSection_; }
    std::uint32_t end() const { return static_cast<std::uint32_t>(text_.size()); }
    /// Returns the blocks that ended without their terminating keyword.
    const std::vector<OpenBlock>& unclosed() const { return unclosed_; }

private:
    void enterScope();
    void abandonDownTo(std::size_t depth);
    Scope scopeAt(std::size_t depth) const { return depth == 0 ? Scope::Top : open_[depth - 1].keyword->opens; }

    std::string_view text_;
    std::size_t offset_ = 0;
    std::optional<Span> marker_;
    std::optional<Span> nextSection_;
    Statement statement_;
    std::vector<OpenBlock> open_;
    std::vector<OpenBlock> unclosed_;
};

} // namespace bw::gsd
