#pragma once

#include <QStringList>

#include <vector>

namespace bw::core {

struct CsvRow {
    int line = 0; ///< where it starts, from 1
    QStringList cells;
    bool unclosed = false; ///< a quote is never closed, so the row takes the rest of the file
};

/// Splits CSV text into rows, leaving out empty ones. Removes blanks outside quotes, and the apostrophe that `writeCsv`
/// adds.
std::vector<CsvRow> parseCsv(const QString& text, QChar separator);

/// Writes UTF-8 with a byte order mark, which spreadsheets need. The separator is a comma, or a semicolon in regions
/// that write a decimal comma. A cell that a spreadsheet would run as a formula gets a leading apostrophe.
QByteArray writeCsv(const std::vector<QStringList>& rows);

} // namespace bw::core
