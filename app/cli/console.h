#pragma once

#include "core/base/json.h"

#include <QStringList>

/// Standard output and error, and tables.
namespace bw::cli {

/// Control characters, which a file's text may hold, do not reach the terminal.
void printLines(const QStringList& lines);
void printError(const QString& message);
void printJson(const core::Json& json);
/// Prints one element of a JSON list that is written as it grows, on one line.
void printJsonElement(const core::Json& json, bool isLast);
/// False if the disk was full or the reader had gone. Any thread may ask.
bool outputArrived();

/// Lines the cells of each column up.
QStringList table(const std::vector<QStringList>& rows);

/// "error: message", or "file:line:column: error: message" for one with a place in `file`.
QStringList linesOf(const core::Findings& findings, const QString& file = {});

} // namespace bw::cli
