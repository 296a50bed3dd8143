#pragma once

#include "core/base/clock.h"

#include <QWidget>

#include <deque>

namespace bw::ui {

/// Readings of one value over time. A failed reading leaves a gap.
class Trend : public QWidget {
public:
    struct Sample {
        core::Instant time;
        std::optional<double> value;
    };
    using Samples = std::deque<Sample>;
    static constexpr std::size_t kLength = 120;

    Trend();

    /// Adds a reading of this moment, and drops the oldest beyond kLength.
    static void addNow(Samples& samples, std::optional<double> value);

    void setSamples(const QString& title, Samples samples);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString title_;
    Samples samples_;
};

} // namespace bw::ui
