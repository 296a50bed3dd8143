#pragma once

#include "core/model/project.h"
#include "core/report/printout.h"

namespace bw::core {

/// The cable with its stations, by address. There is a figure for each row, so that a page can end between two.
std::vector<Printout::Figure> busFigures(const Project& project);

} // namespace bw::core
