#include "ui/shell/editing_actions.h"

#include "ui/catalog/catalog_panel.h"
#include "ui/common/document.h"
#include "ui/common/widgets.h"
#include "ui/gsd/gsd_edit.h"
#include "ui/gsd/gsd_page.h"
#include "ui/panels/project_tree.h"
#include "ui/shell/project_files.h"
#include "ui/shell/workspace.h"

#include <QAction>
#include <QApplication>

namespace bw::ui {

EditingActions::EditingActions(Document& document, ProjectFiles& files, Workspace& workspace)
    : QObject(&workspace),
      document_(document),
      workspace_(workspace),
      save_(makeAction(this, "save", tr("&Save"), "save", QKeySequence::Save,
                       [this, &files] { gsdPage() ? gsdPage()->save() : files.save(); })),
      saveAs_(makeAction(this, "saveAs", tr("Save &as…"), nullptr, Qt::CTRL | Qt::SHIFT | Qt::Key_S,
                         [this, &files] { gsdPage() ? gsdPage()->saveAs() : files.saveAs(); })),
      undo_(makeAction(this, "undo", {}, "undo", QKeySequence::Undo,
                       [this] { activeGsdPage() ? activeGsdPage()->edit().undo() : document_.undoStack().undo(); })),
      redo_(makeAction(this, "redo", {}, "redo", {},
                       [this] { activeGsdPage() ? activeGsdPage()->edit().redo() : document_.undoStack().redo(); })) {
    redo_->setShortcuts(QKeySequence::Redo);
    connect(&document_.undoStack(), &QUndoStack::indexChanged, this, &EditingActions::refresh);
    connect(&workspace_, &Workspace::currentPageChanged, this, [this] {
        if (const GsdPage* page = gsdPage()) {
            connect(&page->edit(), &GsdEdit::undoAvailable, this, &EditingActions::refresh, Qt::UniqueConnection);
            connect(&page->edit(), &GsdEdit::redoAvailable, this, &EditingActions::refresh, Qt::UniqueConnection);
        }
        refresh();
    });
    connect(qApp, &QApplication::focusChanged, this, &EditingActions::refresh, Qt::QueuedConnection);
    QCoreApplication::instance()->installEventFilter(this);
    refresh();
}

GsdPage* EditingActions::gsdPage() const {
    return qobject_cast<GsdPage*>(workspace_.currentWidget());
}

GsdPage* EditingActions::activeGsdPage() const {
    // The tree and the catalogue change the project, whichever tab is in front.
    for (const QWidget* widget = QApplication::focusWidget(); widget; widget = widget->parentWidget()) {
        if (qobject_cast<const ProjectTree*>(widget) || qobject_cast<const CatalogPanel*>(widget)) {
            return nullptr;
        }
    }
    return gsdPage();
}

void EditingActions::refresh() {
    const QTextDocument* text = activeGsdPage() ? activeGsdPage()->edit().document() : nullptr;
    const bool hidden = text && !activeGsdPage()->edit().isVisible(); // behind the preview
    const QUndoStack& stack = document_.undoStack();
    undo_->setEnabled(text ? !hidden && text->isUndoAvailable() : stack.canUndo());
    redo_->setEnabled(text ? !hidden && text->isRedoAvailable() : stack.canRedo());
    const auto name = [&](QAction* action, const QString& verb, const QString& what) {
        action->setText(text || what.isEmpty() ? verb : verb + ": " + withoutMnemonic(what));
        action->setToolTip(tipOf(QString(verb).remove('&') + (text || what.isEmpty() ? QString() : ": " + what)));
    };
    name(undo_, tr("&Undo"), stack.undoText());
    name(redo_, tr("&Redo"), stack.redoText());
}

bool EditingActions::eventFilter(QObject* watched, QEvent* event) {
    // A field would keep the undo keys for its own history, but what it holds is already the project's.
    if (event->type() != QEvent::ShortcutOverride) {
        return false;
    }
    const auto* key = static_cast<QKeyEvent*>(event);
    const Page* page = workspace_.currentPage();
    const bool inEditor = page && page->editsProject() && page->isAncestorOf(qobject_cast<QWidget*>(watched));
    return inEditor && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo));
}

} // namespace bw::ui
