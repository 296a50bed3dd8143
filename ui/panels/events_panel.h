#pragma once

#include "core/base/finding.h"

#include <QTreeView>

namespace bw::ui {

class RowModel;

/// What has happened, with the time.
class EventsPanel : public QTreeView {
    Q_OBJECT

public:
    EventsPanel();

    void add(const bw::core::Finding& finding);

private:
    RowModel* model_;
};

} // namespace bw::ui
