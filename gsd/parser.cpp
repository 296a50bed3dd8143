#include "gsd/parser.h"

#include "gsd/grammar.h"

#include <algorithm>

namespace bw::gsd {

Parser::Parser(std::string_view text) : text_(text.substr(0, text.find('\x1A'))) {
    for (std::size_t start = 0; start < text_.size() && !marker_;) {
        const auto line = text_.substr(start);
        const auto length = std::ranges::find_if(line, [](char c) { return c == '\n' || c == '\r'; }) - line.begin();
        if (isMarker(text_, start)) {
            marker_ = Span{static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(length)};
            offset_ = marker_->end();
        }
        start += length + 1;
    }
}

const Statement* Parser::next() {
    bool found = readStatement(text_, offset_, statement_);
    while (found && text_[statement_.span.offset] == '#' && isMarker(text_, statement_.span.offset)) {
        found = readStatement(text_, offset_, statement_);
    }
    if (found && marker_ && text_[statement_.span.offset] == '#') {
        nextSection_ = statement_.span;
        text_ = text_.substr(0, nextSection_->offset);
    }
    if (!found || nextSection_) {
        offset_ = text_.size();
        abandonDownTo(0);
        return nullptr;
    }
    statement_.keyword = statement_.name.empty() ? nullptr : findKeyword(statement_.name);
    enterScope();
    return &statement_;
}

void Parser::enterScope() {
    const Keyword* keyword = statement_.keyword;
    statement_.scope = scopeAt(open_.size());
    if (!keyword || (keyword->opens == Scope::None && !keyword->closes)) {
        return;
    }
    // A keyword that belongs to an outer block shows that the inner ones were never closed.
    std::size_t depth = open_.size();
    while (!includes(keyword->scopes, scopeAt(depth))) {
        if (depth-- == 0) {
            return;
        }
    }
    abandonDownTo(depth);
    statement_.scope = scopeAt(depth);
    if (keyword->closes) {
        open_.pop_back();
    } else {
        open_.push_back({keyword, statement_.nameSpan()});
    }
}

void Parser::abandonDownTo(std::size_t depth) {
    for (; open_.size() > depth; open_.pop_back()) {
        unclosed_.push_back(open_.back());
    }
}

} // namespace bw::gsd
