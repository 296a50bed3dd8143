#pragma once

#include "ui/common/page.h"

#include <QPointer>
#include <QTreeView>

namespace bw::ui {

class Document;
class OnlineController;
class RowModel;

/// What is wrong now: in the file of the current tab, on the bus, and in the project. The notes of one rule are folded
/// into one row, at the end.
class ProblemsPanel : public QTreeView {
    Q_OBJECT

public:
    ProblemsPanel(Document& document, OnlineController& online);

    void follow(Page* page);

signals:
    void projectProblemChosen(const bw::core::Finding& finding);
    void busProblemChosen(const bw::core::Finding& finding);
    /// `count` is the number of errors and warnings.
    void countChanged(int count);

private:
    enum class Origin : std::uint8_t { Page, Bus, Project };
    struct Entry {
        Origin origin;
        core::Finding finding;
    };

    void refresh();
    void offerFix();
    void choose(const QModelIndex& index);

    Document& document_;
    OnlineController& online_;
    QPointer<Page> page_;
    RowModel* model_;
    QAction* fix_ = nullptr;
    std::vector<Entry> entries_;
};

} // namespace bw::ui
