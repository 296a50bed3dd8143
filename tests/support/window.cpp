#include "tests/support/window.h"

#include <QAbstractButton>
#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QDropEvent>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QTabWidget>

namespace bw::test {
namespace {

void forEachCell(const QAbstractItemModel& model, const QModelIndex& parent,
                 const std::function<void(const QModelIndex&)>& visit) {
    for (int row = 0; row < model.rowCount(parent); ++row) {
        for (int column = 0; column < model.columnCount(parent); ++column) {
            visit(model.index(row, column, parent));
        }
        forEachCell(model, model.index(row, 0, parent), visit);
    }
}

} // namespace

Window::Window() {
    show();
    waitFor("the focus", [this] { return isActiveWindow(); });
}

void Window::waitFor(const QString& what, const std::function<bool()>& ready) {
    if (!QTest::qWaitFor(ready, kWindowPatienceMs)) {
        qFatal("waited in vain for %s; the window says:\n%s", qPrintable(what), qPrintable(labels()));
    }
    watchModels();
}

void Window::watchModels() {
    for (const QAbstractItemView* view : findChildren<QAbstractItemView*>()) {
        QAbstractItemModel* model = view->model();
        // A QTreeWidget's model is Qt's own.
        if (!view->objectName().isEmpty() && view->window() == this && !view->inherits("QTreeWidget") &&
            !model->findChild<QAbstractItemModelTester*>()) {
            new QAbstractItemModelTester(model, model);
        }
    }
}

void Window::trigger(const QString& action) {
    waitFor("the action " + action,
            [&] { return findChild<QAction*>(action) && findChild<QAction*>(action)->isEnabled(); });
    findChild<QAction*>(action)->trigger();
}

void Window::click(const QString& button) {
    QAbstractButton* found = nullptr;
    waitFor("the button " + button, [&] {
        for (QAbstractButton* candidate : findChildren<QAbstractButton*>()) {
            if (candidate->isVisible() && candidate->isEnabled() &&
                (candidate->objectName() == button || candidate->text().remove('&') == button)) {
                found = candidate;
            }
        }
        return found != nullptr;
    });
    QTest::mouseClick(found, Qt::LeftButton, {}, {8, found->height() / 2});
}

void Window::type(const QString& name, const QString& text) {
    QWidget* field = part(name);
    field->setFocus();
    QTest::keySequence(field, QKeySequence::SelectAll);
    QTest::keyClicks(field, text);
}

void Window::pick(const QString& box, const QString& text) {
    auto* choice = part<QComboBox>(box);
    waitFor("the item " + text, [&] { return choice->isEnabled() && choice->findText(text, Qt::MatchContains) >= 0; });
    choice->setCurrentIndex(choice->findText(text, Qt::MatchContains));
    emit choice->activated(choice->currentIndex());
}

void Window::chooseFile(const QString& path) {
    auto* dialog = part<QFileDialog>();
    dialog->findChild<QLineEdit*>("fileNameEdit")->setText(path);
    static_cast<QDialog*>(dialog)->accept();
    activateWindow();
    waitFor("the focus", [this] { return isActiveWindow(); });
}

void Window::choose(const QString& view, const QString& text) {
    auto* list = part<QAbstractItemView>(view);
    QModelIndex found;
    waitFor("the cell " + text, [&] {
        forEachCell(*list->model(), {}, [&](const QModelIndex& cell) {
            if (!found.isValid() && cell.data().toString().contains(text)) {
                found = cell;
            }
        });
        return found.isValid();
    });
    list->scrollTo(found);
    list->setFocus();
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                      list->visualRect(found).intersected(list->viewport()->rect()).center());
    QCoreApplication::processEvents();
}

void Window::activate(const QString& view, const QString& text) {
    choose(view, text);
    QTest::keyClick(part(view), Qt::Key_Return);
}

void Window::drop(const QString& view, const QMimeData& data) {
    QWidget* target = part(view);
    while (!target->acceptDrops()) {
        target = target->parentWidget();
    }
    QDragEnterEvent enter({20, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent release({20, 20}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QCoreApplication::sendEvent(target, &enter);
    QCoreApplication::sendEvent(target, &release);
}

void Window::showTab(const QString& title) {
    for (QTabWidget* tabs : findChildren<QTabWidget*>()) {
        for (int index = 0; index < tabs->count() && tabs->isVisible(); ++index) {
            if (tabs->tabText(index) == title || tabs->tabText(index).startsWith(title + " (")) {
                tabs->setCurrentIndex(index);
                return;
            }
        }
    }
    qFatal("there is no tab %s", qPrintable(title));
}

QString Window::rowsOf(const QString& view) const {
    QString text;
    if (const auto* list = findChild<QAbstractItemView*>(view)) {
        forEachCell(*list->model(), {}, [&](const QModelIndex& cell) {
            text += (cell.column() == 0 ? '\n' : '|') + cell.data().toString();
        });
    }
    return text.mid(1);
}

QString Window::labels() const {
    QStringList texts;
    for (const QLabel* label : findChildren<QLabel*>()) {
        if (label->isVisible() && !label->text().isEmpty()) {
            texts << label->text();
        }
    }
    return texts.join('\n');
}

void Window::snap(const QString& name) {
    if (const QString folder = qEnvironmentVariable("BUSWRIGHT_SCREENSHOTS"); !folder.isEmpty()) {
        QTest::qWait(400);
        grab().save(folder + '/' + name + ".png");
    }
}

} // namespace bw::test
