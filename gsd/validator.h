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
    bool isOverLimit = false; ///< its one finding names the limit
};

enum class Notes : std::uint8_t { Folded, All };

/// Reads and checks in one pass. `lines` are those of `text`.
Validated validate(std::string_view text, const Lines& lines, Notes notes);

} // namespace bw::gsd
