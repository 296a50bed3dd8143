#include "core/report/printout.h"

#include "core/base/text.h"
#include "protocol/base/overloaded.h"

namespace bw::core {
namespace {

constexpr const char* kStyle = R"css(
body { max-width: 60em; margin: 2em auto; padding: 0 1em; font: 10.5pt sans-serif; color: black; background: white; }
h1, h2 { color: #1f5fbf; }
table { border-collapse: collapse; margin-bottom: 0.8em; font-size: inherit; }
th, td { border-bottom: 1px solid #c8ced6; text-align: left; vertical-align: top; }
th { background-color: #edf1f6; }
svg { display: block; width: 100%; height: auto; }
nav { columns: 2; }
nav a { display: block; color: inherit; }
nav .h3 { margin-left: 1.5em; }
h2, h3 { break-after: avoid; }
tr { break-inside: avoid; }
)css";

QString htmlLinesOf(const QString& text) {
    return escaped(text).replace('\n', "<br>");
}

QString htmlOf(const Printout::Table& table) {
    const qsizetype columns = table.rows.empty() ? 0 : std::ranges::max(table.rows, {}, &QStringList::size).size();
    QString html = R"(<table width="100%" cellspacing="0" cellpadding="3">)";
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

QString contentsOf(const Printout& printout) {
    QString links;
    for (int number = 0; const Printout::Block& block : printout.blocks) {
        if (const auto* heading = std::get_if<Printout::Heading>(&block)) {
            links += compose(R"(<a class="h%1" href="#s%2">%3</a>)", heading->level, ++number, escaped(heading->text));
        }
    }
    return compose("<h2>%1</h2><nav>%2</nav>", tr("Contents"), links);
}

} // namespace

QString escaped(const QString& text) {
    return text.toHtmlEscaped().removeIf(
        [](QChar character) { return character < ' ' && character != '\n' && character != '\t'; });
}

QString toHtml(const Printout& printout) {
    QString html = compose("<!DOCTYPE html>\n<html><head><meta "
                           "charset=\"utf-8\"><title>%1</title><style>%2</style></head>\n<body><h1>%1</h1>\n",
                           escaped(printout.title), kStyle);
    for (int number = 0; const Printout::Block& block : printout.blocks) {
        html += std::visit(
                    Overloaded{[&](const Printout::Heading& it) {
                                   return compose(R"(<h%1 id="s%2">%3</h%1>)", it.level, ++number, escaped(it.text));
                               },
                               [](const Printout::Paragraph& it) { return compose("<p>%1</p>", htmlLinesOf(it.text)); },
                               [](const Printout::Table& it) { return htmlOf(it); },
                               [](const Printout::Figure& it) { return it.svg; },
                               [&](const Printout::Contents&) { return contentsOf(printout); }},
                    block) +
                '\n';
    }
    return html + "</body></html>\n";
}

} // namespace bw::core
