#pragma once

#include "database/sqlite.h"

#include <functional>

namespace bw::database {

/// Runs `work` on the catalogue at `path`, which is made or brought up to date first. Another file is left alone.
core::Result<> withCatalog(const QString& path, const std::function<void(Sqlite&)>& work);

} // namespace bw::database
