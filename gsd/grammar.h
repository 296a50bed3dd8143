#pragma once

#include "gsd/statement.h"

namespace bw::gsd {

/// Reads the first statement at or after `offset`, and moves `offset` past its line. It never fails: what fits no rule
/// becomes the statement's junk. False at the end of the text.
///
/// The keyword and the scope are left to the Parser.
bool readStatement(std::string_view text, std::size_t& offset, Statement& statement);

/// Whether the line that starts at `offset` is the "#Profibus_DP" marker, in any of its spellings.
bool isMarker(std::string_view text, std::size_t offset);

} // namespace bw::gsd
