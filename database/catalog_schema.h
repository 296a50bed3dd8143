#pragma once

#include "database/sqlite.h"

#include <functional>

namespace bw::database {

/// Runs `work` on the catalogue at `path`, after creating or migrating it. A file that is not a catalogue is not
/// changed.
core::Result<> withCatalog(const QString& path, const std::function<void(Sqlite&)>& work);

} // namespace bw::database
