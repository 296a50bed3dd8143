#pragma once

#include <QObject>

class QAction;

namespace bw::ui {

class Document;
class GsdPage;
class ProjectFiles;
class Workspace;

/// Save, undo and redo. They act on a GSD file while its tab is in front, and otherwise on the project.
class EditingActions : public QObject {
    Q_OBJECT

public:
    EditingActions(Document& document, ProjectFiles& files, Workspace& workspace);

    QAction* save() const { return save_; }
    QAction* saveAs() const { return saveAs_; }
    QAction* undo() const { return undo_; }
    QAction* redo() const { return redo_; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    GsdPage* gsdPage() const;
    GsdPage* activeGsdPage() const;
    void refresh();

    Document& document_;
    Workspace& workspace_;
    QAction* save_;
    QAction* saveAs_;
    QAction* undo_;
    QAction* redo_;
};

} // namespace bw::ui
