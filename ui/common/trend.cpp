#include "ui/common/trend.h"

#include "ui/common/look.h"

#include <QPainter>

namespace bw::ui {

Trend::Trend() {
    setMinimumWidth(fontMetrics().averageCharWidth() * 36);
}

void Trend::setSamples(const QString& title, Samples samples) {
    title_ = title;
    samples_ = std::move(samples);
    setAccessibleName(title);
    update();
}

void Trend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(palette().mid().color());
    painter.setBrush(palette().base());
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
    const QRect frame = rect().adjusted(6, 3, -6, -3);
    painter.setPen(colourOf(Tone::Muted));
    painter.drawText(frame, Qt::AlignTop | Qt::AlignRight,
                     fontMetrics().elidedText(title_, Qt::ElideRight, frame.width() * 2 / 3));

    std::vector<double> numbers;
    for (const auto& sample : samples_) {
        if (sample) {
            numbers.push_back(*sample);
        }
    }
    if (numbers.empty()) {
        return;
    }
    const auto [low, high] = std::ranges::minmax(numbers);
    painter.drawText(frame, Qt::AlignTop | Qt::AlignLeft, QString::number(high, 'g', 10));
    painter.drawText(frame, Qt::AlignBottom | Qt::AlignLeft, QString::number(low, 'g', 10));

    const QRectF plot = QRectF(frame).adjusted(0, fontMetrics().height() + 2, 0, -fontMetrics().height() - 2);
    const double step = plot.width() / std::max<double>(static_cast<double>(samples_.size()) - 1, 20);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colourOf(Tone::Accent), 1.5, Qt::SolidLine, Qt::RoundCap));
    std::optional<QPointF> last;
    double x = plot.right() - step * (static_cast<double>(samples_.size()) - 1);
    for (const auto& sample : samples_) {
        const double share = sample && high > low ? (*sample - low) / (high - low) : 0.5;
        const auto point = sample ? std::optional(QPointF(x, plot.bottom() - share * plot.height())) : std::nullopt;
        if (point) {
            painter.drawLine(last.value_or(*point), *point);
        }
        last = point;
        x += step;
    }
}

} // namespace bw::ui
