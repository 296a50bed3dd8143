#pragma once

#include "gsd/device.h"
#include "gsd/lines.h"
#include "gsd/report.h"

namespace bw::gsd {

constexpr int kMostLines = 500'000;
constexpr std::size_t kMostModules = 20'000;

struct Validated {
    bool isGsd = false;
    Device device{};
    std::vector<Finding> findings{};
    bool isOverLimit = false; ///< The file exceeds a size limit, which the only finding names.
};

enum class Notes : std::uint8_t { Folded, All };

/// Reads and checks a GSD file in one pass. `lines` must have been made from `text`.
Validated validate(std::string_view text, const Lines& lines, Notes notes);

} // namespace bw::gsd
