#include "core/base/csv.h"

#include <QLocale>
#include <QRegularExpression>

namespace bw::core {
namespace {

/// Whether a spreadsheet would run the cell as a formula or rewrite it (a leading zero, a date, a time, a very long
/// number). Also true of a cell that is already guarded, so that removing one apostrophe always restores the text.
bool needsGuard(const QString& cell) {
    static const QRegularExpression changeable(R"(^'*([=+\-@\t\r]|0\d|\d+[:/\-eE]\d|\d{12}))");
    // A negative number stays one, and an ISO time with its offset stays text.
    static const QRegularExpression safe(R"(^(-\d+(\.\d+)?|\d{4}-\d\d-\d\dT[\d:.]+[+-]\d\d:\d\d)$)");
    return changeable.match(cell).hasMatch() && !safe.match(cell).hasMatch();
}

class Parser {
public:
    Parser(QString text, QChar separator)
        : text_(std::move(text.replace("\r\n", "\n").replace('\r', '\n'))), separator_(separator) {}

    bool atEnd() const { return at_ >= text_.size(); }

    CsvRow row() {
        CsvRow row{line_, {}};
        do {
            const QString text = cell(row);
            row.cells << (text.startsWith('\'') && needsGuard(text) ? text.mid(1) : text);
            ++at_;
        } while (at_ <= text_.size() && text_[at_ - 1] == separator_);
        ++line_;
        return row;
    }

private:
    QString upToSeparator() {
        const qsizetype start = at_;
        while (!atEnd() && text_[at_] != separator_ && text_[at_] != '\n') {
            ++at_;
        }
        return text_.mid(start, at_ - start).trimmed();
    }

    QString cell(CsvRow& row) {
        while (!atEnd() && text_[at_] == ' ') {
            ++at_;
        }
        QString quoted;
        // Each turn reads from a quote to the next; two in a row stand for one.
        for (bool first = true; !atEnd() && text_[at_] == '"'; first = false) {
            const qsizetype close = text_.indexOf('"', at_ + 1);
            row.unclosed = close < 0;
            const qsizetype end = row.unclosed ? text_.size() : close;
            quoted += (first ? "" : "\"") + text_.mid(at_ + 1, end - at_ - 1);
            at_ = std::min(end + 1, text_.size());
        }
        line_ += static_cast<int>(quoted.count('\n'));
        return quoted + upToSeparator();
    }

    QString text_;
    QChar separator_;
    qsizetype at_ = 0;
    int line_ = 1;
};

} // namespace

std::vector<CsvRow> parseCsv(const QString& text, QChar separator) {
    std::vector<CsvRow> rows;
    for (Parser parser(text, separator); !parser.atEnd();) {
        if (CsvRow row = parser.row(); !row.cells.join(QString()).isEmpty()) {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

QByteArray writeCsv(const std::vector<QStringList>& rows) {
    static const QRegularExpression special(R"([,;"\t\r\n]|^\s|\s$)");
    const QChar separator = QLocale::system().decimalPoint() == "," ? ';' : ',';
    QString text(QChar::ByteOrderMark);
    for (QStringList cells : rows) {
        for (QString& cell : cells) {
            cell.prepend(needsGuard(cell) ? "'" : "");
            if (cell.contains(special)) {
                cell = '"' + cell.replace('"', "\"\"") + '"';
            }
        }
        text += cells.join(separator) + "\r\n";
    }
    return text.toUtf8();
}

} // namespace bw::core
