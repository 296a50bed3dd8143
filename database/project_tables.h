#pragma once

#include "core/model/project.h"

/// Between a project's values and the tables of the newest format.
namespace bw::database {

class Sqlite;

/// Into empty tables.
void writeTables(Sqlite& db, const core::Project& project);

/// Fails with the limit that is passed. What is no project makes `db` fail.
core::Result<core::Project> readTables(Sqlite& db);

} // namespace bw::database
