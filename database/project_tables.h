#pragma once

#include "core/model/project.h"

/// Converts between a project and the SQLite tables of the newest file format.
namespace bw::database {

class Sqlite;

/// Writes the project. The tables must be empty.
void writeTables(Sqlite& db, const core::Project& project);

/// Returns an error if the project exceeds a size limit. Invalid content puts `db` into its failed state instead.
core::Result<core::Project> readTables(Sqlite& db);

} // namespace bw::database
