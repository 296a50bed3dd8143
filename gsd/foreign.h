#pragma once

#include <optional>
#include <string_view>

namespace bw::gsd {

/// What a text is if it is no GSD file, to follow "it is": "a GSDML file, which describes a PROFINET device".
/// A GSD file may lack its marker, as long as it has an Ident_Number.
std::optional<std::string_view> foreignKind(std::string_view text);

} // namespace bw::gsd
