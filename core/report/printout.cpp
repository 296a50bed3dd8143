#include "core/report/printout.h"

#include "core/base/text.h"
#include "protocol/base/overloaded.h"

namespace bw::core {
namespace {

// This style sheet uses only CSS that QTextDocument also understands.
constexpr const char* kStyle = R"css(
h1, h2 { color: #1f5fbf; }
table { border-collapse: collapse; }
th, td { border-bottom: 1px solid #c8ced6; text-align: left; vertical-align: top; }
th { background-color: #edf1f6; }
.wide th, .wide td { font-size: 7.5pt; }
)css";

constexpr const char* kStyleForBrowsers = R"css(
body { max-width: 60em; margin: 2em auto; padding: 0 1em; font: 10.5pt sans-serif; color: black; background: white; }
table { margin-bottom: 0.8em; }
table, .wide th, .wide td { font-size: inherit; }
svg { display: block; width: 100%; height: auto; }
h2, h3 { break-after: avoid; }
tr { break-inside: avoid; }
)css";

QString htmlLinesOf(const QString& text) {
    return escaped(text).replace('\n', "<br>");
}

QString htmlOf(const Printout::Table& table) {
    const qsizetype columns = table.rows.empty() ? 0 : std::ranges::max(table.rows, {}, &QStringList::size).size();
    constexpr qsizetype kMostInFullSize = 6;
    QString html = compose(R"(<table width="100%" cellspacing="0" cellpadding="3"%1>)",
                           columns > kMostInFullSize ? R"( class="wide")" : "");
    for (const QStringList& cells : table.rows) {
        const bool isFirst = &cells == table.rows.data();
        const bool isHead = isFirst && table.hasHead;
        html += isHead ? "<thead><tr>" : "\n<tr>";
        for (qsizetype column = 0; column < columns; ++column) {
            const QString width = isFirst && column < std::ssize(table.percents)
                                      ? compose(R"( width="%1%")", table.percents[column])
                                      : QString();
            html +=
                compose(R"(<%1 align="left"%2>%3</%1>)", isHead ? "th" : "td", width, htmlLinesOf(cells.value(column)));
        }
        html += isHead ? "</tr></thead>" : "</tr>";
    }
    return html + "</table>";
}

} // namespace

QString escaped(const QString& text) {
    return text.toHtmlEscaped().removeIf(
        [](QChar character) { return character < ' ' && character != '\n' && character != '\t'; });
}

QString printStyle() {
    return kStyle;
}

QString toHtml(const Printout::Block& block) {
    return std::visit(
        Overloaded{[](const Printout::Heading& it) { return compose("<h%1>%2</h%1>", it.level, escaped(it.text)); },
                   [](const Printout::Paragraph& it) { return compose("<p>%1</p>", htmlLinesOf(it.text)); },
                   [](const Printout::Table& it) { return htmlOf(it); },
                   [](const Printout::Figure& it) { return it.svg; }},
        block);
}

QString toHtml(const Printout& printout) {
    QString html = compose("<!DOCTYPE html>\n<html><head><meta "
                           "charset=\"utf-8\"><title>%1</title><style>%2%3</style></head>\n<body><h1>%1</h1>\n",
                           escaped(printout.title), kStyle, kStyleForBrowsers);
    for (const Printout::Block& block : printout.blocks) {
        html += toHtml(block) + '\n';
    }
    return html + "</body></html>\n";
}

} // namespace bw::core
