#include "ui/report/pages_view.h"

#include <QPainter>
#include <QScrollBar>

namespace bw::ui {
namespace {

constexpr int kGutter = 12;

} // namespace

PagesView::PagesView() {
    setAccessibleName(tr("Print preview"));
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    verticalScrollBar()->setSingleStep(40);
    horizontalScrollBar()->setSingleStep(40);
}

void PagesView::setPages(std::shared_ptr<const core::PageFlow> pages) {
    pages_ = std::move(pages);
    setRanges();
}

void PagesView::zoom(double factor) {
    const double place = verticalScrollBar()->value() / (verticalScrollBar()->maximum() + 1.0);
    zoom_ = std::clamp(zoom_ * factor, 0.25, 4.0);
    setRanges();
    verticalScrollBar()->setValue(qRound(place * verticalScrollBar()->maximum()));
}

QSize PagesView::sheet() const {
    constexpr int kWidestUsual = 900;
    const double width = std::clamp(viewport()->width() - 2 * kGutter, 100, kWidestUsual) * zoom_;
    return (core::PageFlow::kSheet * (width / core::PageFlow::kSheet.width())).toSize();
}

void PagesView::setRanges() {
    verticalScrollBar()->setPageStep(viewport()->height());
    verticalScrollBar()->setRange(0, pageCount() * (sheet().height() + kGutter) + kGutter - viewport()->height());
    horizontalScrollBar()->setPageStep(viewport()->width());
    horizontalScrollBar()->setRange(0, sheet().width() + 2 * kGutter - viewport()->width());
    viewport()->update();
}

void PagesView::resizeEvent(QResizeEvent* /*event*/) {
    setRanges();
}

void PagesView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), palette().mid());
    painter.setRenderHint(QPainter::Antialiasing);
    const int pitch = sheet().height() + kGutter;
    const int top = verticalScrollBar()->value();
    const int left = std::max((viewport()->width() - sheet().width()) / 2, kGutter) - horizontalScrollBar()->value();
    for (int page = top / pitch; page < pageCount() && page * pitch < top + viewport()->height(); ++page) {
        const QRect area(QPoint(left, kGutter + page * pitch - top), sheet());
        painter.fillRect(area, Qt::white);
        pages_->paint(painter, page, area);
    }
}

} // namespace bw::ui
