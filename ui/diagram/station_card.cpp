#include "ui/diagram/station_card.h"

#include "ui/common/row_model.h"

#include <QPainter>

namespace bw::ui {
namespace {

constexpr QSize kPicture{70, 40}; // the size of a GSD file's bitmap
constexpr int kCableY = 18;
constexpr int kCardTop = 36;
constexpr int kMargin = 8;

void drawCable(QPainter& painter, const QRect& cell, bool first, bool last) {
    const QColor violet(0x8E, 0x5A, 0xC8); // the colour of a real PROFIBUS cable
    const int y = cell.top() + kCableY;
    const int middle = cell.center().x();
    const int stub = cell.width() / 4;
    const int from = first ? middle - stub : cell.left();
    const int to = last ? middle + stub : cell.right() + 1;
    painter.fillRect(from, y - 2, to - from, 4, violet);
    painter.fillRect(middle - 1, y, 2, kCardTop - kCableY, violet);
    painter.setPen(Qt::NoPen);
    painter.setBrush(violet);
    painter.drawEllipse(QPoint(middle, y), 5, 5);
    for (const auto& [isEnd, x] : {std::pair(first, from), std::pair(last, to)}) {
        if (isEnd) {
            painter.drawRoundedRect(x - 4, y - 8, 8, 16, 2, 2); // the terminator
        }
    }
}

void drawLine(QPainter& painter, QRect& line, const QString& text, Tone tone, bool bold) {
    QFont font = painter.font();
    font.setBold(bold);
    painter.setFont(font);
    painter.setPen(colourOf(tone));
    painter.drawText(line, Qt::AlignLeft | Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(text, Qt::ElideRight, line.width()));
    line.translate(0, line.height());
}

} // namespace

QSize StationCardDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const {
    const int line = option.fontMetrics.height() + 2;
    return {option.fontMetrics.averageCharWidth() * 22 + 4 * kMargin,
            kCardTop + kPicture.height() + 3 * line + 4 * kMargin + roomBelow_};
}

QRect StationCardDelegate::boxIn(const QRect& cell) const {
    return cell.adjusted(kMargin, kCardTop, -kMargin, -kMargin - roomBelow_);
}

void StationCardDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    const auto card = RowModel::payloadOf(index).value<StationCard>();
    const bool selected = (option.state & QStyle::State_Selected) != 0;
    const bool troubled = card.state.tone == Tone::Bad || card.state.tone == Tone::Warning;
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(option.font);
    drawCable(*painter, option.rect, index.row() == 0, index.row() == index.model()->rowCount() - 1);

    const QRect box = boxIn(option.rect);
    const QColor border = troubled ? colourOf(card.state.tone) : option.palette.mid().color();
    painter->setPen(selected ? QPen(option.palette.highlight(), 2.5) : QPen(border, 1));
    painter->setBrush(troubled ? backgroundOf(card.state.tone) : option.palette.base());
    painter->drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);

    const QRect inner = box.adjusted(kMargin, kMargin, -kMargin, -kMargin);
    if (card.picture.isNull()) {
        card.symbol.paint(painter, {inner.topLeft(), QSize(kPicture.height(), kPicture.height())});
    } else {
        painter->drawPixmap({inner.topLeft(), card.picture.size().scaled(kPicture, Qt::KeepAspectRatio)}, card.picture);
    }
    QFont large = option.font;
    large.setPointSizeF(large.pointSizeF() * 1.7);
    painter->setFont(large);
    painter->setPen(colourOf(Tone::Plain));
    painter->drawText(inner, Qt::AlignRight | Qt::AlignTop, QString::number(card.address));

    painter->setFont(option.font);
    QRect line(inner.left(), inner.top() + kPicture.height() + kMargin / 2, inner.width(),
               option.fontMetrics.height() + 2);
    drawLine(*painter, line, card.title, Tone::Plain, true);
    drawLine(*painter, line, card.subtitle, Tone::Muted, false);
    if (!card.state.glyph.isEmpty()) {
        card.state.icon().paint(painter, {line.topLeft(), QSize(line.height(), line.height())});
        line.setLeft(line.left() + line.height() + 4);
    }
    drawLine(*painter, line, card.state.text, card.state.tone, false);
    painter->restore();
}

} // namespace bw::ui
