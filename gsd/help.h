#pragma once

#include "gsd/keywords.h"

#include <vector>

/// The keyword table put into words, for messages, completion and help.
namespace bw::gsd {

/// Returns the keyword's syntax, such as `Unit_Diag_Bit(n) = "text"`.
std::string formOf(const Keyword& keyword);

/// Describes the scopes in words, such as "outside any block" or "in Module".
std::string placeOf(Scope scopes);

/// Describes a keyword in short sentences: its range, its place, which stations it is for, when it is mandatory and
/// which revision introduced it.
std::string factsOf(const Keyword& keyword);

/// Returns the text that completion inserts for the keyword, up to where its value goes.
std::string completionOf(const Keyword& keyword);

/// Returns the keywords to offer in a scope. It leaves out misspellings and keywords for the other kind of station.
std::vector<const Keyword*> keywordsIn(Scope scope, bool forMaster);

const Keyword& openerOf(Scope block);
const Keyword& terminatorOf(Scope block);

/// The scope of the lines that follow one with this keyword, if it starts or ends a block.
std::optional<Scope> scopeAfter(const Keyword& keyword);

/// Returns the keyword of the GSD specification 5.1 that `name` is probably a misspelling of, or null.
const Keyword* nearestKeyword(std::string_view name);

/// How many letters must be added, removed or changed, whatever their case. It stops counting at `limit`.
std::size_t editDistance(std::string_view from, std::string_view to, std::size_t limit);

} // namespace bw::gsd
