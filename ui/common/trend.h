#pragma once

#include <QWidget>

#include <deque>

namespace bw::ui {

/// The last readings of one value, the newest at the right. A failed reading leaves a gap.
class Trend : public QWidget {
public:
    using Samples = std::deque<std::optional<double>>;
    static constexpr std::size_t kLength = 120;

    Trend();

    void setSamples(const QString& title, Samples samples);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString title_;
    Samples samples_;
};

} // namespace bw::ui
