#pragma once

#include "protocol/profidrive/states.h"

#include <QWidget>

#include <optional>

namespace bw::ui {

/// The PROFIdrive state diagram, with the present state marked.
class StateDiagram : public QWidget {
public:
    StateDiagram();

    void setState(std::optional<profidrive::State> state);
    QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<profidrive::State> state_;
};

} // namespace bw::ui
