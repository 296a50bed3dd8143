#pragma once

#include <cstdint>
#include <span>

namespace bw::database {

/// The SQLite application id in the header of every project file: "BWRP" in ASCII.
constexpr std::uint32_t kProjectApplicationId = 0x42575250;

/// The nth script turns format n into format n + 1, and an empty file is format 0. A released script never changes.
std::span<const char* const> projectMigrations();

} // namespace bw::database
