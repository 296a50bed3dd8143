#pragma once

#include "ui/common/page.h"

class QLabel;
class QCheckBox;

namespace bw::ui {

class DiagramView;
class Document;
class OnlineController;
class RowModel;

/// The cable with its stations, their addresses and their live state. Devices and GSD files can be dropped on it.
class BusDiagram : public Page {
    Q_OBJECT

public:
    BusDiagram(Document& document, OnlineController& online, const QList<QAction*>& stationActions);

    QString helpTopic() const override { return "window.md"; }

signals:
    void activated();
    void filesDropped(const QStringList& paths);
    void catalogFileDropped(qint64 id);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void refresh();

    Document& document_;
    OnlineController& online_;
    RowModel* model_;
    DiagramView* view_;
    QCheckBox* showLinks_;
    QLabel* hint_;
};

} // namespace bw::ui
