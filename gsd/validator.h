#pragma once

#include "gsd/device.h"
#include "gsd/lines.h"
#include "gsd/report.h"

namespace bw::gsd {

struct Validated {
    bool isGsd = false;
    Device device{};
    std::vector<Finding> findings{};
};

enum class Notes : std::uint8_t { Folded, All };

/// Reads and checks in one pass. `lines` are those of `text`.
Validated validate(std::string_view text, const Lines& lines, Notes notes);

} // namespace bw::gsd
