#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "core/model/project.h"

/// The wire values of FMS as JSON.
namespace bw::core {

struct WireRow {
    QString key;
    QString value;
    QString status; ///< "confirmed", "chosen" or "learnt": never translated, as programs read it
    QString meaning;
};

/// Every value of the table, and then those that are confirmed.
std::vector<WireRow> rowsOf(const WireTable& table);

/// The whole file, as docs/fms-wire.md describes it.
Json toJson(const WireTable& table);
/// Its "values", without those that are as Buswright chose them.
Json changedValuesOf(const WireTable& table);
Result<WireTable> wireTableIn(const Json& values);

Result<WireTable> readWireFile(const QString& path);
QByteArray wireFileOf(const WireTable& table);

} // namespace bw::core
