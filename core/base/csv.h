#pragma once

#include <QStringList>

#include <vector>

namespace bw::core {

struct CsvRow {
    int line = 0; ///< where it starts, from 1
    QStringList cells;
    bool unclosed = false; ///< a quote has swallowed the rest of the file
};

/// Rows without any content are left out. Cells lose the blanks outside their quotes, and the guard of `writeCsv`.
std::vector<CsvRow> parseCsv(const QString& text, QChar separator);

/// With commas, in UTF-8 with the mark by which spreadsheets know it. A cell that they would run as a formula gets an
/// apostrophe before it.
QByteArray writeCsv(const std::vector<QStringList>& rows);

} // namespace bw::core
