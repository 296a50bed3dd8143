#include "core/import/spreadsheet.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/base/zip_archive.h"

#include <QXmlStreamReader>

namespace bw::core {
namespace {

constexpr std::size_t kMostRows = 200'000;
constexpr qsizetype kMostColumns = 26;

/// Stops at a DTD, whose entities could unfold without end.
bool nextElement(QXmlStreamReader& xml) {
    while (!xml.atEnd() && xml.readNext() != QXmlStreamReader::StartElement) {
        if (xml.isDTD()) {
            xml.raiseError();
        }
    }
    return xml.isStartElement();
}

/// The text of the current element's values, without formulas or readings of kanji.
QString textWithin(QXmlStreamReader& xml) {
    QString text;
    for (int depth = 1; depth > 0 && !xml.atEnd();) {
        xml.readNext();
        if (xml.isStartElement() && (xml.name() == u"t" || xml.name() == u"v")) {
            text += xml.readElementText();
        } else if (xml.isStartElement() && xml.name() == u"rPh") {
            xml.skipCurrentElement();
        } else {
            depth += int{xml.isStartElement()} - int{xml.isEndElement()};
        }
    }
    return text;
}

void addCell(QXmlStreamReader& xml, const QStringList& strings, QStringList& row) {
    const QString place = xml.attributes().value("r").toString(); // such as "C12"; empty cells are left out
    const bool isShared = xml.attributes().value("t") == u"s";
    const QString text = textWithin(xml);
    const qsizetype column = place.size() < 2 ? row.size() : place[0].unicode() - u'A';
    if ((place.size() < 2 || place[1].isDigit()) && column >= 0 && column < kMostColumns) {
        row.resize(std::max(row.size(), column + 1));
        row[column] = isShared ? strings.value(text.toLongLong()) : text;
    }
}

} // namespace

Result<std::vector<QStringList>> readSpreadsheet(const QByteArray& content, const QString& shown) {
    constexpr qint64 kLimitMegabytes = 64;
    BW_TRY_VALUE(const auto archive, ZipArchive::open(content, shown));
    const auto partOf = [&](const QString& name) -> Result<QByteArray> {
        if (archive->sizeOf(name) > kLimitMegabytes * kMegabyte) {
            return failure(compose(tr("%1 is larger than %2 MB, which is the limit for %3."), shown, kLimitMegabytes,
                                   tr("a symbol table")));
        }
        return archive->has(name) ? archive->read(name) : QByteArray();
    };
    QStringList sheets = archive->names();
    sheets.removeIf([](const QString& name) { return !name.startsWith("xl/worksheets/sheet"); });
    sheets.sort();
    BW_TRY_VALUE(const auto sheet, partOf(sheets.value(0)));
    BW_TRY_VALUE(const auto shared, partOf("xl/sharedStrings.xml"));

    QStringList strings;
    for (QXmlStreamReader xml(shared); nextElement(xml);) {
        if (xml.name() == u"si") {
            strings << textWithin(xml);
        }
    }
    std::vector<QStringList> rows;
    QXmlStreamReader xml(sheet);
    while (nextElement(xml) && rows.size() <= kMostRows) {
        if (xml.name() == u"row") {
            rows.emplace_back();
        } else if (xml.name() == u"c" && !rows.empty()) {
            addCell(xml, strings, rows.back());
        }
    }
    if (xml.hasError() || rows.size() > kMostRows) {
        return failure(compose(tr("%1 is no spreadsheet, is damaged, or has more than %2 rows."), shown, kMostRows));
    }
    return rows;
}

} // namespace bw::core
