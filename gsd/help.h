#pragma once

#include "gsd/keywords.h"

#include <vector>

/// The keyword table put into words, for messages, completion and help.
namespace bw::gsd {

/// `Unit_Diag_Bit(n) = "text"`
std::string formOf(const Keyword& keyword);

/// "outside any block" or "in Module"
std::string placeOf(Scope scopes);

/// Its range, its place, whom it is for, when it is mandatory and since when it exists, in short sentences.
std::string factsOf(const Keyword& keyword);

/// What to insert for it, up to where its value goes.
std::string completionOf(const Keyword& keyword);

/// Those worth offering in a scope: no misspellings, and none for the other kind of station.
std::vector<const Keyword*> keywordsIn(Scope scope, bool forMaster);

const Keyword& openerOf(Scope block);
const Keyword& terminatorOf(Scope block);

/// The scope of the lines that follow one with this keyword, if it starts or ends a block.
std::optional<Scope> scopeAfter(const Keyword& keyword);

/// A keyword of the specification that `name` is probably a slip for.
const Keyword* nearestKeyword(std::string_view name);

/// How many letters must be added, removed or changed, whatever their case. It stops counting at `limit`.
std::size_t editDistance(std::string_view from, std::string_view to, std::size_t limit);

} // namespace bw::gsd
