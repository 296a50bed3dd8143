#pragma once

#include <QWidget>

namespace bw::ui {

/// Looks up a number that another tool or a card shows. It needs no bus.
class ErrorsPane : public QWidget {
    Q_OBJECT

public:
    ErrorsPane();
};

} // namespace bw::ui
