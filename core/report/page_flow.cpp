#include "core/report/page_flow.h"

#include <QAbstractTextDocumentLayout>
#include <QPainter>
#include <QSvgRenderer>
#include <QTextTable>

#include <algorithm>

namespace bw::core {
namespace {

/// The heights at which the text's table rows end. A text without a table counts as one row.
std::vector<double> rowEndsOf(const QTextDocument& text) {
    const QAbstractTextDocumentLayout& layout = *text.documentLayout();
    auto* table = qobject_cast<QTextTable*>(text.rootFrame()->childFrames().value(0));
    if (!table) {
        return {layout.documentSize().height()};
    }
    const auto topOf = [&](int row) {
        return layout.blockBoundingRect(table->cellAt(row, 0).firstCursorPosition().block()).top();
    };
    std::vector<double> ends;
    ends.reserve(table->rows());
    for (int row = 1; row < table->rows(); ++row) {
        ends.push_back(topOf(row) - topOf(0));
    }
    ends.push_back(layout.frameBoundingRect(table).bottom());
    return ends;
}

/// For a row that is higher than a page: the top of the line that `height` cuts.
double lineTopAt(const QTextDocument& text, double height) {
    const QAbstractTextDocumentLayout& layout = *text.documentLayout();
    const int position = layout.hitTest({text.textWidth() * 0.95, height}, Qt::FuzzyHit);
    const QTextBlock block = text.findBlock(position);
    const QTextLine line = block.layout()->lineForTextPosition(position - block.position());
    return line.isValid() ? layout.blockBoundingRect(block).top() + line.y() : height;
}

} // namespace

void PageFlow::add(const Printout::Block& block) {
    if (const auto* figure = std::get_if<Printout::Figure>(&block)) {
        addFigure(*figure);
        return;
    }
    const Text text = std::make_shared<QTextDocument>();
    text->setDefaultFont(QFont("sans-serif", 9));
    text->setDefaultStyleSheet(printStyle());
    text->setDocumentMargin(0);
    text->documentLayout()->setPaintDevice(&device_);
    text->setTextWidth(page_.width());
    text->setHtml(toHtml(block)); // last, so that it is laid out once

    const auto* heading = std::get_if<Printout::Heading>(&block);
    const auto* table = std::get_if<Printout::Table>(&block);
    if (heading && room() < page_.height() * 0.13) {
        turnPage();
    }
    skip(heading ? 22 - 4 * heading->level : 4);
    addText(text, table && table->hasHead);
}

void PageFlow::addFigure(const Printout::Figure& figure) {
    const double height = page_.width() * figure.height / Printout::Figure::kWidth;
    if (height > room()) {
        turnPage();
    }
    pages_.back().emplace_back([svg = figure.svg.toUtf8(), area = QRectF(0, filled_, page_.width(), height)](
                                   QPainter& painter) { QSvgRenderer(svg).render(&painter, area); });
    filled_ += height;
}

void PageFlow::addText(const Text& text, bool repeatsHead) {
    const std::vector<double> ends = rowEndsOf(*text);
    const double head = repeatsHead && ends.size() > 1 && ends.front() < page_.height() / 4 ? ends.front() : 0;
    for (double done = head; done < ends.back();) {
        const double limit = done + room() - head;
        const auto beyond = std::ranges::upper_bound(ends, limit);
        double until = beyond == ends.begin() ? done : std::max(done, *std::prev(beyond));
        if (until == done && filled_ < page_.height() / 2 && *beyond - done > page_.height() / 2) {
            until = std::clamp(lineTopAt(*text, limit), (done + limit) / 2, limit);
        }
        if (until > done) {
            place(text, 0, head);
            place(text, std::exchange(done, until), until);
        }
        if (done < ends.back()) {
            turnPage();
        }
    }
}

void PageFlow::place(const Text& text, double from, double to) {
    if (to <= from) {
        return;
    }
    pages_.back().emplace_back(
        [text, part = QRectF(0, from, page_.width(), to - from), top = filled_](QPainter& painter) {
            QAbstractTextDocumentLayout::PaintContext context;
            context.clip = part.adjusted(0, 2, 0, -2);           // or the rows beside it would be drawn too, unseen
            context.palette.setColor(QPalette::Text, Qt::black); // whatever the window's theme
            painter.translate(0, top - part.top());
            painter.setClipRect(part);
            text->documentLayout()->draw(&painter, context);
        });
    filled_ += to - from;
}

void PageFlow::turnPage() {
    pages_.emplace_back();
    filled_ = 0;
}

void PageFlow::skip(double points) {
    filled_ += filled_ > 0 ? points * device_.logicalDpiY() / 72 : 0;
}

void PageFlow::paint(QPainter& painter, int page) const {
    for (const Drawing& draw : pages_.at(page)) {
        painter.save();
        draw(painter);
        painter.restore();
    }
}

} // namespace bw::core
