#pragma once

/// What Buswright drags and copies.
namespace bw::ui {

/// The id of a file in the user's catalogue, in decimal.
constexpr const char* kCatalogFileMime = "application/x-buswright-catalog-file";

/// A project file that holds only the copied station.
constexpr const char* kStationMime = "application/x-buswright-station";

} // namespace bw::ui
