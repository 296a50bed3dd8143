#pragma once

#include "core/base/clock.h"

#include <QPalette>
#include <QRect>

class QPainter;

namespace bw::ui {

/// A period, spread over the width of a plot.
struct TimeScale {
    core::Instant from;
    core::Instant until;
    QRect plot;

    double xOf(core::Instant time) const;
    core::Instant timeAt(double x) const;
    /// Draws a grid line for each round time, and its label beneath the plot.
    void paintAxis(QPainter& painter, const QPalette& palette) const;
};

} // namespace bw::ui
