#pragma once

#include <optional>
#include <string_view>

namespace bw::gsd {

/// Describes a text that is not a GSD file, in words that can follow "it is": "a GSDML file, which describes a PROFINET
/// device". Returns nothing for a GSD file, which may lack its marker if it has an Ident_Number.
std::optional<std::string_view> foreignKind(std::string_view text);

} // namespace bw::gsd
