#include "core/base/file_kind.h"

#include "core/base/files.h"
#include "gsd/encoding.h"

#include <QStringList>

namespace bw::core {
namespace {

constexpr QByteArrayView kSqlite = "SQLite format 3";
constexpr QByteArrayView kBinary = "binary ";

/// Empty for plain text, such as CSV.
QByteArray kindOf(const QByteArray& head) {
    constexpr qsizetype kApplicationIdAt = 68;
    if (head.startsWith(kSqlite)) {
        return kSqlite.toByteArray() + head.mid(kApplicationIdAt, 4);
    }
    if (head.startsWith("%PDF")) {
        return "pdf";
    }
    const QByteArray text = QByteArray::fromStdString(gsd::decodeText(viewOf(head)).text).trimmed().toLower();
    if (text.contains('\0')) {
        return kBinary.toByteArray() + head.left(4);
    }
    if (text.startsWith('<')) {
        return text.contains("<html") ? "html" : "xml";
    }
    if (text.startsWith('{') || text.startsWith("//") || text.startsWith("/*")) {
        return text.contains("\"stations\"") ? "project text" : "json";
    }
    if (text.contains("#profibus_dp")) {
        return "gsd";
    }
    return text.contains("[phy]") ? "pyprofibus" : "";
}

} // namespace

bool isSameKind(const QByteArray& old, const QByteArray& wanted, const QString& ending) {
    const QByteArray kind = kindOf(old);
    if (kind != kindOf(wanted)) {
        return false;
    }
    if (kind.startsWith(kSqlite)) {
        constexpr qsizetype kFormatAt = 60; // big-endian; a file from a later release has more than we would write
        return old.mid(kFormatAt, 4) <= wanted.mid(kFormatAt, 4);
    }
    const auto firstLine = [](const QByteArray& text) { return text.left(text.indexOf('\n')); };
    return !kind.isEmpty() || firstLine(old) == firstLine(wanted) ||
           QStringList{"csv", "tsv"}.contains(ending.toLower());
}

bool mayBeCapture(const QByteArray& head) {
    const QByteArray kind = kindOf(head);
    return kind.isEmpty() || kind.startsWith(kBinary);
}

} // namespace bw::core
