#pragma once

#include <QTreeView>

#include <optional>

namespace bw::ui {

class Document;
class OnlineController;
class RowModel;

/// The bus, its stations and their modules.
class ProjectTree : public QTreeView {
    Q_OBJECT

public:
    ProjectTree(Document& document, OnlineController& online, const QList<QAction*>& stationActions);

signals:
    /// The document's selection says what to open; `slot` is set for a module.
    void openRequested(const QString& key, std::optional<int> slot);

private:
    void refresh();

    Document& document_;
    OnlineController& online_;
    RowModel* model_;
};

} // namespace bw::ui
