#include "core/report/page_flow.h"

#include "core/base/text.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QSvgRenderer>
#include <QTextLayout>

#include <numeric>

namespace bw::core {
namespace {

constexpr QRectF kArea(567, 425, 4961, 7400); // with 20 mm at the left, for holes
constexpr double kFootLine = 8060;
constexpr double kGap = 50;
constexpr double kPadding = 20;
constexpr double kAscent = 0.78; ///< of a line's height
constexpr QRgb kHeadColour = 0xEDF1F6;
constexpr QRgb kRuleColour = 0xC8CED6;

struct StyleInfo {
    int size;
    bool isBold;
    QRgb colour = 0;
};

// In the order of PageFlow::Style.
constexpr auto kStyles = std::to_array<StyleInfo>({{85, false},
                                                   {85, true},
                                                   {72, false},
                                                   {72, true},
                                                   {170, true, 0x1F5FBF},
                                                   {130, true, 0x1F5FBF},
                                                   {102, true},
                                                   {70, false, 0x606060}});

qsizetype linesOf(const std::vector<QStringList>& row) {
    return row.empty() ? 0 : std::ranges::max_element(row, {}, &QStringList::size)->size();
}

} // namespace

PageFlow::PageFlow(const Printout& printout) : title_(printout.title) {
    for (const Printout::Block& block : printout.blocks) {
        if (const auto* heading = std::get_if<Printout::Heading>(&block)) {
            entries_.push_back({*heading});
        }
    }
    placeLines(title_, Style::Title);
    filled_ += kGap;
    for (const Printout::Block& block : printout.blocks) {
        std::visit([this](const auto& it) { add(it); }, block);
    }
    fillInContents();
    const QString title =
        QFontMetricsF(fontOf(Style::Foot)).elidedText(title_.simplified(), Qt::ElideRight, kArea.width() * 0.8);
    for (int page = 0; page < pageCount(); ++page) {
        const QString number = compose(tr("Page %1 of %2"), page + 1, pageCount());
        pages_[page].texts.push_back({{kArea.left(), kFootLine}, title, Style::Foot});
        pages_[page].texts.push_back({{kArea.right() - widthOf(number, Style::Foot), kFootLine}, number, Style::Foot});
    }
    widths_.clear();
}

void PageFlow::add(const Printout::Heading& heading) {
    constexpr int kLinesKeptWith = 7;
    if (room() < lineHeight(Style::Body) * kLinesKeptWith) {
        turnPage();
    }
    filled_ += filled_ > 0 ? kGap * (heading.level > 2 ? 1.5 : 3) : 0;
    entries_.at(nextEntry_++).page = pageCount();
    placeLines(heading.text, heading.level > 2 ? Style::Subheading : Style::Heading);
    filled_ += kGap / 2;
}

void PageFlow::add(const Printout::Paragraph& paragraph) {
    placeLines(paragraph.text, Style::Body);
    filled_ += kGap;
}

void PageFlow::add(const Printout::Figure& figure) {
    const double height = kArea.width() * figure.height / Printout::Figure::kWidth;
    if (height > room()) {
        turnPage();
    }
    pages_.back().pictures.push_back(
        {{kArea.left(), kArea.top() + filled_, kArea.width(), height}, figure.svg.toUtf8()});
    filled_ += height;
}

void PageFlow::add(const Printout::Table& table) {
    constexpr qsizetype kMostInFullSize = 6;
    constexpr qsizetype kMostLinesKeptTogether = 4;
    if (table.rows.empty()) {
        return;
    }
    const bool isWide = std::ranges::max(table.rows, {}, &QStringList::size).size() > kMostInFullSize;
    const Style style = isWide ? Style::Small : Style::Body;
    const Style headStyle = isWide ? Style::SmallBold : Style::Bold;
    const std::vector<double> widths = widthsOf(table, style);
    const auto rowOf = [&](const QStringList& cells, Style of) {
        Row row;
        for (std::size_t column = 0; column < widths.size(); ++column) {
            row.push_back(wrap(cells.value(static_cast<qsizetype>(column)), of, widths[column] - 2 * kPadding));
        }
        return row;
    };
    const Row head = table.hasHead ? rowOf(table.rows.front(), headStyle) : Row();
    const auto heightOf = [&](qsizetype lines) {
        return lines == 0 ? 0 : static_cast<double>(lines) * lineHeight(style) + 2 * kPadding;
    };
    bool needsHead = table.hasHead;
    for (const QStringList& cells : std::span(table.rows).subspan(table.hasHead ? 1 : 0)) {
        const Row row = rowOf(cells, style);
        for (qsizetype done = 0; done < linesOf(row);) {
            if (room() < heightOf(std::min(linesOf(row) - done, kMostLinesKeptTogether)) +
                             (needsHead ? heightOf(linesOf(head)) : 0)) {
                turnPage();
                needsHead = table.hasHead;
            }
            if (std::exchange(needsHead, false) && heightOf(linesOf(head)) < kArea.height() / 4) {
                pages_.back().fills.push_back(
                    {{kArea.left(), kArea.top() + filled_, kArea.width(), heightOf(linesOf(head))}, kHeadColour});
                placeRow(head, 0, widths, headStyle);
            }
            done = placeRow(row, done, widths, style);
        }
    }
    filled_ += kGap;
}

void PageFlow::add(const Printout::Contents& /*contents*/) {
    constexpr double kGutter = 300;
    filled_ += kGap * 3;
    placeLines(tr("Contents"), Style::Heading);
    const double width = (kArea.width() - kGutter) / 2;
    const double line = lineHeight(Style::Body);
    for (std::span<Entry> left = entries_; !left.empty();) {
        if (room() < line) {
            turnPage();
        }
        const auto rows = std::min(static_cast<std::size_t>(room() / line), (left.size() + 1) / 2);
        const std::size_t count = std::min(rows * 2, left.size());
        for (std::size_t place = 0; place < count; ++place) {
            Entry& entry = left[place];
            const double indent = entry.heading.level > 2 ? 100 : 0;
            const Style style = entry.heading.level > 2 ? Style::Body : Style::Bold;
            const QPointF start(kArea.left() + (place < rows ? 0 : width + kGutter),
                                filled_ + static_cast<double>(place % rows) * line);
            write(start.x() + indent, start.y(),
                  QFontMetricsF(fontOf(style))
                      .elidedText(entry.heading.text.simplified(), Qt::ElideRight, width - indent - kGutter),
                  style);
            entry.listedOn = pageCount() - 1;
            entry.listedAt = start + QPointF(width, 0);
        }
        filled_ += static_cast<double>(rows) * line;
        left = left.subspan(count);
    }
}

void PageFlow::fillInContents() {
    for (const Entry& entry : entries_) {
        if (const QString number = toText(entry.page); entry.listedOn >= 0) {
            pages_[entry.listedOn].texts.push_back(
                {{entry.listedAt.x() - widthOf(number, Style::Body),
                  kArea.top() + entry.listedAt.y() + lineHeight(Style::Body) * kAscent},
                 number,
                 Style::Body});
        }
    }
}

std::vector<double> PageFlow::widthsOf(const Printout::Table& table, Style style) {
    constexpr std::size_t kMostSampled = 400;
    std::vector<double> widths(std::ranges::max(table.rows, {}, &QStringList::size).size());
    const std::size_t given = std::min(table.percents.size(), widths.size());
    for (std::size_t row = 0; row < table.rows.size(); row += table.rows.size() / kMostSampled + 1) {
        for (std::size_t column = given; std::cmp_less(column, table.rows[row].size()); ++column) {
            const QString line = table.rows[row][static_cast<qsizetype>(column)].section('\n', 0, 0).left(80);
            widths[column] = std::max(widths[column], widthOf(line, style) * (row == 0 ? 1.15 : 1) + 2 * kPadding + 2);
        }
    }
    double rest = kArea.width();
    for (std::size_t column = 0; column < given; ++column) {
        rest -= widths[column] = kArea.width() * table.percents[column] / 100;
    }
    // The widest columns give way first, so that short ones need not wrap. Spare room is shared out.
    const std::span<double> open = std::span(widths).subspan(given);
    const auto sum = [&] { return std::accumulate(open.begin(), open.end(), 0.0); };
    for (double limit = rest; sum() > rest && limit > 2 * kPadding; limit *= 0.95) {
        std::ranges::for_each(open, [&](double& width) { width = std::min(width, limit); });
    }
    std::ranges::for_each(open, [share = (rest - sum()) / static_cast<double>(std::max<std::size_t>(open.size(), 1))](
                                    double& width) { width += share; });
    return widths;
}

qsizetype PageFlow::placeRow(const Row& row, qsizetype first, const std::vector<double>& widths, Style style) {
    const auto fitting =
        std::max<qsizetype>(static_cast<qsizetype>((room() - 2 * kPadding + 1) / lineHeight(style)), 1);
    const qsizetype end = std::min(linesOf(row), first + fitting);
    double x = kArea.left();
    for (std::size_t column = 0; column < row.size(); x += widths[column++]) {
        for (qsizetype line = first; line < std::min(end, row[column].size()); ++line) {
            write(x + kPadding, filled_ + kPadding + static_cast<double>(line - first) * lineHeight(style),
                  row[column][line], style);
        }
    }
    filled_ += static_cast<double>(end - first) * lineHeight(style) + 2 * kPadding;
    pages_.back().fills.push_back({{kArea.left(), kArea.top() + filled_ - 2, kArea.width(), 4}, kRuleColour});
    return end;
}

void PageFlow::placeLines(const QString& text, Style style) {
    for (const QString& line : wrap(text, style, kArea.width())) {
        if (room() < lineHeight(style)) {
            turnPage();
        }
        write(kArea.left(), filled_, line, style);
        filled_ += lineHeight(style);
    }
}

void PageFlow::write(double x, double top, const QString& text, Style style) {
    if (!text.isEmpty()) {
        pages_.back().texts.push_back({{x, kArea.top() + top + lineHeight(style) * kAscent}, text, style});
    }
}

QStringList PageFlow::wrap(const QString& text, Style style, double width) {
    QStringList lines;
    for (const QString& paragraph : text.split('\n')) {
        const QString plain = paragraph.simplified();
        if (widthOf(plain, style) <= width) {
            lines << plain;
            continue;
        }
        QTextOption option;
        option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
        QTextLayout layout(plain, fontOf(style));
        layout.setTextOption(option);
        layout.beginLayout();
        for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
            line.setLineWidth(width);
            lines << plain.mid(line.textStart(), line.textLength()).trimmed();
        }
        layout.endLayout();
    }
    return lines;
}

double PageFlow::widthOf(const QString& text, Style style) {
    double& width = widths_[style][text];
    width = width > 0 || text.isEmpty() ? width : QFontMetricsF(fontOf(style)).horizontalAdvance(text);
    return width;
}

QFont PageFlow::fontOf(Style style) {
    QFont font("sans-serif");
    font.setPixelSize(kStyles.at(static_cast<std::size_t>(style)).size);
    font.setBold(kStyles.at(static_cast<std::size_t>(style)).isBold);
    font.setHintingPreference(QFont::PreferNoHinting); // so that a text is as wide at every size
    return font;
}

double PageFlow::lineHeight(Style style) {
    return kStyles.at(static_cast<std::size_t>(style)).size * 1.25;
}

double PageFlow::room() const {
    return kArea.height() - filled_;
}

void PageFlow::turnPage() {
    pages_.emplace_back();
    filled_ = 0;
}

void PageFlow::paint(QPainter& painter, int page, const QRectF& sheet) const {
    const Page& content = pages_.at(page);
    painter.save();
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    painter.translate(sheet.topLeft());
    painter.scale(sheet.width() / kSheet.width(), sheet.width() / kSheet.width());
    for (const Fill& fill : content.fills) {
        painter.fillRect(fill.area, QColor(fill.colour));
    }
    for (const Picture& picture : content.pictures) {
        QSvgRenderer(picture.svg).render(&painter, picture.area);
    }
    std::optional<Style> style;
    for (const Text& text : content.texts) {
        if (std::exchange(style, text.style) != text.style) {
            painter.setFont(fontOf(text.style));
            painter.setPen(QColor(kStyles.at(static_cast<std::size_t>(text.style)).colour));
        }
        painter.drawText(text.baseline, text.text);
    }
    painter.restore();
}

} // namespace bw::core
