#pragma once

#include "app/cli/command.h"
#include "core/model/project.h"

namespace bw::cli {

/// "--wire", and the table in its file. Empty if it was not given.
Parameter wireOption();
Result<std::optional<core::WireTable>> wireOf(const Arguments& arguments);

/// The project of "--project", or else an empty one, with the wire values of "--wire".
Result<core::Project> projectWithWire(const Arguments& arguments);

} // namespace bw::cli
