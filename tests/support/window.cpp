#include "tests/support/window.h"

#include <QAbstractItemModelTester>
#include <QAccessible>
#include <QCheckBox>
#include <QComboBox>
#include <QDropEvent>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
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

QStringList flawsOf(const QWidget& window) {
    QStringList flaws;
    if (const QSize least = window.minimumSizeHint(); least.width() > 1366 || least.height() > 740) {
        flaws << core::compose("it needs %1 x %2", least.width(), least.height());
    }
    for (QWidget* widget : window.findChildren<QWidget*>()) {
        if (!widget->isVisible() || widget->visibleRegion().isEmpty()) {
            continue;
        }
        const QString name = core::compose("%1 %2 %3", widget->metaObject()->className(), widget->objectName(),
                                           widget->property("text").toString());
        const auto* label = qobject_cast<QLabel*>(widget);
        const bool isOneLine =
            qobject_cast<QPushButton*>(widget) || qobject_cast<QCheckBox*>(widget) || (label && !label->wordWrap());
        if (isOneLine && widget->width() < widget->minimumSizeHint().width()) {
            flaws << name + " is clipped";
        }
        const bool isField = widget->inherits("QAbstractItemView") || widget->inherits("QAbstractSpinBox") ||
                             widget->inherits("QLineEdit") || widget->inherits("QComboBox") ||
                             widget->inherits("QPlainTextEdit") || widget->inherits("QAbstractButton");
        if (isField && (widget->focusPolicy() & Qt::TabFocus) != 0 && !widget->focusProxy()) {
            const QAccessibleInterface* seen = QAccessible::queryAccessibleInterface(widget);
            if (seen->text(QAccessible::Name).isEmpty() && seen->relations(QAccessible::Label).isEmpty()) {
                flaws << name + " has no accessible name";
            }
        }
    }
    return flaws;
}

} // namespace

int windowPatienceMs() {
    const int chosen = qEnvironmentVariableIntValue("BUSWRIGHT_PATIENCE_MS");
    return chosen > 0 ? chosen : 60'000;
}

Window::Window() {
    show();
    waitFor("the focus", [this] { return isActiveWindow(); });
}

void Window::waitFor(const QString& what, const std::function<bool()>& ready) {
    if (!QTest::qWaitFor(ready, windowPatienceMs())) {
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

void Window::press(QKeyCombination keys) {
    activateWindow();
    waitFor("the focus", [this] { return isActiveWindow(); });
    QTest::keySequence(this, QKeySequence(keys));
}

void Window::focus(QWidget& widget) const {
    QVERIFY2(!usesKeyboard || (widget.focusPolicy() & Qt::TabFocus) != 0, qPrintable(widget.objectName()));
    widget.setFocus();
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
    if (usesKeyboard) {
        focus(*found);
        QTest::keyClick(found, Qt::Key_Space);
    } else {
        QTest::mouseClick(found, Qt::LeftButton, {}, {8, found->height() / 2});
    }
}

void Window::type(const QString& name, const QString& text) {
    QWidget* field = part(name);
    focus(*field);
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
    focus(*list);
    if (usesKeyboard) {
        list->setCurrentIndex(found); // as the arrow keys do
    } else {
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                          list->visualRect(found).intersected(list->viewport()->rect()).center());
    }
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
        grab().save(folder + '/' + name + pictureSuffix + ".png");
    }
    QTest::qWait(20);
    // News from the bus may have changed a label just now. Each round lays out one more level of its parents.
    for (int round = 0; round < 10; ++round) {
        QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    }
    const QStringList flaws = flawsOf(*this);
    QVERIFY2(flaws.isEmpty(), qPrintable(name + ": " + flaws.join("; ")));
}

} // namespace bw::test
