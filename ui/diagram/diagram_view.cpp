#include "ui/diagram/diagram_view.h"

#include "ui/diagram/station_card.h"

#include <QPainter>

namespace bw::ui {

DiagramView::DiagramView() : cards_(new StationCardDelegate(this)) {
    setItemDelegate(cards_);
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setVerticalScrollMode(ScrollPerPixel);
    setFrameShape(QFrame::NoFrame);
}

void DiagramView::setLinks(std::vector<Link> links) {
    if (links != links_) {
        links_ = std::move(links);
        cards_->setRoomBelow(laneCount() * laneHeight());
        doItemsLayout();
    }
}

int DiagramView::laneCount() const {
    constexpr int kMostLanes = 4;
    return std::min(static_cast<int>(links_.size()), kMostLanes);
}

void DiagramView::paintEvent(QPaintEvent* event) {
    QListView::paintEvent(event);
    QPainter painter(viewport());
    painter.setRenderHint(QPainter::Antialiasing);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    painter.setFont(small);
    // If there are more links than lanes, draw only those of the selected station.
    const int selected = currentIndex().row();
    const bool crowded = std::ssize(links_) > laneCount() && selected >= 0;
    int lane = 0;
    for (const Link& link : links_) {
        if (!crowded || link.from == selected || link.to == selected) {
            draw(painter, link, lane++ % laneCount());
        }
    }
}

void DiagramView::draw(QPainter& painter, const Link& link, int lane) const {
    const auto boxOf = [this](int row) { return cards_->boxIn(visualRect(model()->index(row, 0))); };
    const QRect from = boxOf(link.from);
    const QRect to = boxOf(link.to);
    const auto footOf = [&](const QRect& box) { return QPoint(box.center().x() + 12 * lane - 18, box.bottom() + 1); };
    const auto laneOf = [&](const QRect& box) { return box.bottom() + laneHeight() * lane + laneHeight() * 3 / 4; };

    QPolygon path{footOf(from), QPoint(footOf(from).x(), laneOf(from))};
    if (from.top() != to.top()) { // between two columns of cards, to the other row
        const int gutter = to.left() - 3 - 3 * lane / 2;
        path << QPoint(gutter, laneOf(from)) << QPoint(gutter, laneOf(to));
    }
    const QPoint tip = footOf(to);
    path << QPoint(tip.x(), laneOf(to)) << tip;

    const QColor colour = colourOf(link.faulty ? Tone::Bad : Tone::Accent);
    painter.setPen(QPen(colour, 1.5, link.faulty ? Qt::DashLine : Qt::SolidLine));
    painter.drawPolyline(path);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(QPolygon{tip, tip + QPoint(-4, 7), tip + QPoint(4, 7)});

    QRect label = painter.fontMetrics().boundingRect(link.label).adjusted(-4, 0, 4, 0);
    label.moveCenter({(path[path.size() - 3].x() + tip.x()) / 2, laneOf(to)});
    if (from.top() != to.top() && label.right() > tip.x() - 6) {
        label.moveLeft(tip.x() + 6);
    }
    painter.fillRect(label, palette().base());
    painter.setPen(colour);
    painter.drawText(label, Qt::AlignCenter, link.label);
}

} // namespace bw::ui
