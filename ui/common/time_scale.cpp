#include "ui/common/time_scale.h"

#include "core/base/time_axis.h"
#include "ui/common/look.h"

#include <QPainter>

namespace bw::ui {

double TimeScale::xOf(core::Instant time) const {
    return plot.left() +
           plot.width() * (std::chrono::duration<double>(std::clamp(time, from, until) - from) / (until - from));
}

core::Instant TimeScale::timeAt(double x) const {
    return from + std::chrono::round<core::Instant>(
                      (until - from) * std::clamp((x - plot.left()) / std::max(plot.width(), 1), 0.0, 1.0));
}

void TimeScale::paintAxis(QPainter& painter, const QPalette& palette) const {
    const QFontMetrics metrics = painter.fontMetrics();
    for (const auto& [time, label] :
         core::ticksBetween(from, until, std::max(plot.width() / metrics.horizontalAdvance("00:00:00.000"), 3))) {
        const int x = qRound(xOf(time));
        const int width = metrics.horizontalAdvance(label);
        painter.setPen(palette.midlight().color());
        painter.drawLine(x, plot.top(), x, plot.bottom() + 2);
        painter.setPen(colourOf(Tone::Muted));
        painter.drawText(std::min(x - width / 2, plot.right() - width), plot.bottom() + 3 + metrics.ascent(), label);
    }
}

} // namespace bw::ui
