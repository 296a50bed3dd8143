#pragma once

#include "core/model/fms_station.h"

class QVariant;

/// Writes and reads the FMS data of a station in the project file. `station` is the id of the station's row.
namespace bw::database {

class Sqlite;

void writeFms(Sqlite& db, const QVariant& station, const core::FmsStation& fms);
core::FmsStation readFms(Sqlite& db, const QVariant& station);

} // namespace bw::database
