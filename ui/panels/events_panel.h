#pragma once

#include "core/base/finding.h"

#include <QTreeView>

namespace bw::ui {

class Document;
class OnlineController;
class RowModel;

/// What is wrong now, in the project and on the bus.
class ProblemsPanel : public QTreeView {
    Q_OBJECT

public:
    ProblemsPanel(Document& document, OnlineController& online);

signals:
    void projectProblemChosen(const bw::core::Finding& finding);
    void busProblemChosen(const bw::core::Finding& finding);
    void countChanged(int count);

private:
    void refresh();

    Document& document_;
    OnlineController& online_;
    RowModel* model_;
    core::Findings findings_;
    std::size_t fromBus_ = 0; ///< how many of the first ones
};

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
