#pragma once

#include "ui/online/online_controller.h"

#include <QWidget>

namespace bw::ui {

/// The faults that have come and gone on the bus, with their times, the newest first.
class HistoryPane : public QWidget {
public:
    explicit HistoryPane(OnlineController& online);
};

} // namespace bw::ui
