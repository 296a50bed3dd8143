#pragma once

#include "core/monitor/journal.h"
#include "database/sqlite.h"

/// The format of a logbook: its tables, and what is packed into their columns.
namespace bw::database {

/// The nth script turns format n into format n + 1. A released script never changes.
std::span<const char* const> logbookMigrations();
/// Gives an empty file the header of a logbook, and any logbook the newest format.
void prepareLogbook(Sqlite& db);
/// Fails unless the file is a logbook that this version can read.
core::Result<> checkIsLogbook(const QString& path);

/// The "more" column of a fault: all but its id and its occurrences.
QString packFault(const core::Fault& fault);
/// Empty if its kind is unknown, or its stations are none.
std::optional<core::Fault> unpackFault(const QString& kind, const QString& packed);

QByteArray packSpans(std::span<const core::Fault::Span> spans);
/// Adds them to the fault. One with the time of the last takes its place.
void unpackSpans(const QByteArray& packed, core::Fault& fault);

QString packClock(const std::vector<capture::ClockSetBack>& steps);
std::vector<capture::ClockSetBack> unpackClock(const QString& packed);

QByteArray packTelegrams(const std::vector<core::LoggedTelegram>& telegrams);
std::vector<core::LoggedTelegram> unpackTelegrams(const QByteArray& packed);

/// A project, with the GSD files that only lend their texts.
core::Result<QByteArray> packNames(const core::Project& names);
core::Result<core::Project> unpackNames(const QByteArray& packed, const QString& shown);

} // namespace bw::database
