#include "ui/devices/state_diagram.h"

#include "core/base/text.h"
#include "core/explain/drive_state.h"
#include "ui/common/look.h"

#include <QPainter>

namespace bw::ui {

StateDiagram::StateDiagram() {
    setObjectName("driveStates");
    setAccessibleName(core::tr("State diagram"));
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void StateDiagram::setState(std::optional<profidrive::State> state) {
    state_ = state;
    setAccessibleDescription(state ? core::textOf(*state) : QString());
    update();
}

QSize StateDiagram::minimumSizeHint() const {
    return {fontMetrics().averageCharWidth() * 70, fontMetrics().height() * 7};
}

void StateDiagram::paintEvent(QPaintEvent* /*event*/) {
    using enum profidrive::State;
    // Each state, with what leads on to the next.
    const std::array<std::pair<profidrive::State, QString>, 5> steps{
        {{Fault, core::tr("reset: bit 7 rises")},
         {Inhibited, core::tr("bit 0 off, bits 1 and 2 on")},
         {ReadyToSwitchOn, core::tr("bit 0 on")},
         {Ready, core::tr("bit 3 on")},
         {Operating, {}}}};
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double line = fontMetrics().height();
    const double gap = line * 2;
    const double pitch = (width() - 2 + gap) / steps.size();
    QRectF box(1, line * 1.6, pitch - gap, line * 3);
    for (const auto& [state, onward] : steps) {
        const bool isPresent = state == state_;
        const Tone present = state == Operating ? Tone::Good : Tone::Warning;
        const Tone tone = state == Fault ? Tone::Bad : present;
        painter.setPen(QPen(colourOf(isPresent ? tone : Tone::Muted), isPresent ? 2 : 1));
        painter.setBrush(isPresent ? QBrush(backgroundOf(tone)) : Qt::NoBrush);
        painter.drawRoundedRect(box, 6, 6);
        painter.setPen(colourOf(isPresent ? Tone::Plain : Tone::Muted));
        painter.drawText(box, Qt::AlignCenter | Qt::TextWordWrap,
                         (isPresent ? QStringLiteral("● ") : QString()) + core::textOf(state));
        painter.setPen(colourOf(Tone::Muted));
        if (!onward.isEmpty()) {
            const QPointF tip(box.right() + gap - 3, box.center().y());
            painter.drawLine(QPointF(box.right() + 3, tip.y()), tip);
            painter.drawPolyline(QPolygonF({tip - QPointF(6, 4), tip, tip - QPointF(6, -4)}));
            painter.drawText(QRectF(box.center().x(), 0, pitch, line * 1.4), Qt::AlignCenter, onward);
        }
        box.translate(pitch, 0);
    }
    painter.drawText(QRectF(0, box.bottom(), width(), height() - box.bottom()), Qt::AlignCenter | Qt::TextWordWrap,
                     core::tr("The bits are those of the control word. OFF1 leads back to ready to switch on; OFF2 and "
                              "OFF3 inhibit switching on."));
}

} // namespace bw::ui
