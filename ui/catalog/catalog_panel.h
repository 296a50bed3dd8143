#pragma once

#include "core/devices/gsd_file.h"

#include <QWidget>

class QLabel;
class QLineEdit;
class QTreeView;

namespace bw::ui {

class BatchBar;
class CatalogModel;

/// The user's devices, to search and to put on the bus. Files and folders can be dropped on it.
class CatalogPanel : public QWidget {
    Q_OBJECT

public:
    /// `name` begins the names of its widgets.
    explicit CatalogPanel(const QString& name = "catalog");

    /// Makes it a mere list to choose from, which starts with the hits for `words`.
    void useForChoosing(const QString& words);
    /// The id of the current file.
    std::optional<std::int64_t> current() const;
    void search();

    /// Reads a file of the catalogue, and then emits `signal` with it.
    void fetch(std::int64_t id, void (CatalogPanel::*signal)(const bw::core::GsdHandle&));
    /// The label of the station that could be updated; empty for none.
    void setUpdateTarget(const QString& station);

signals:
    void currentChanged();
    void addRequested(const bw::core::GsdHandle& file);
    void updateRequested(const bw::core::GsdHandle& file);
    void openRequested(const bw::core::GsdHandle& file);
    void failed(const QString& message);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QLayout* makeImportButtons();
    void makeActions();
    void updateActions();
    void importPaths(const QStringList& paths);
    void removeCurrent();

    CatalogModel* model_;
    QLineEdit* words_;
    QTreeView* tree_;
    QLabel* status_;
    BatchBar* progress_;
    QList<QAction*> onFile_;
    QAction* update_ = nullptr;
    QAction* remove_ = nullptr;
    QString updateTarget_;
    QString news_; ///< the result of the last import, shown until the user searches again
    int searches_ = 0;
};

} // namespace bw::ui
