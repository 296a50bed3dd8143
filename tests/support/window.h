#pragma once

#include "tests/support/testing.h"
#include "ui/shell/main_window.h"

#include <QAbstractItemView>
#include <QAction>

#include <algorithm>

namespace bw::test {

/// How long a test waits for the window. BUSWRIGHT_PATIENCE_MS makes a failing one end sooner.
int windowPatienceMs();

/// The main window as a user meets it. Every model that it shows is under a QAbstractItemModelTester.
class Window : public ui::MainWindow {
public:
    Window();

    /// The visible widget with this name; it waits for one to appear.
    template <class T = QWidget>
    T* part(const QString& name = {}) {
        T* found = nullptr;
        waitFor("the widget " + name, [&] {
            const auto candidates = findChildren<T*>(name);
            const auto visible = std::ranges::find_if(candidates, &QWidget::isVisible);
            found = visible == candidates.end() ? nullptr : *visible;
            return found != nullptr;
        });
        return found;
    }

    /// Buttons are then pressed with the space bar, and each field that is used must be reachable with Tab.
    bool usesKeyboard = false;
    QString pictureSuffix;

    void trigger(const QString& action);
    /// A shortcut.
    void press(QKeyCombination keys);
    /// The visible button with this name or text.
    void click(const QString& button);
    void type(const QString& name, const QString& text);
    /// Chooses the first item of a combo box that contains `text`.
    void pick(const QString& box, const QString& text);
    /// Answers the file dialog that is open.
    void chooseFile(const QString& path);
    /// Clicks the first cell of a view that contains `text`.
    void choose(const QString& view, const QString& text);
    /// The same, and presses Return.
    void activate(const QString& view, const QString& text);
    /// Drops this on a view; the first of its parents that takes drops gets it.
    void drop(const QString& view, const QMimeData& data);
    /// Brings the tab with this title to the front.
    void showTab(const QString& title);

    /// A line for each row, with the cells joined by "|". Hidden views count too.
    QString rowsOf(const QString& view) const;
    /// Of all visible labels.
    QString labels() const;

    /// Fails the test if the view needs a larger screen, clips a text, or has a field without a name. With
    /// BUSWRIGHT_SCREENSHOTS set to a folder, it saves a picture of the window there.
    void snap(const QString& name);

private:
    void waitFor(const QString& what, const std::function<bool()>& ready);
    void watchModels();
    void focus(QWidget& widget) const;
};

} // namespace bw::test

#define BW_SOON_CONTAINS(text, part)                                                                                   \
    QTRY_VERIFY2_WITH_TIMEOUT(bw::test::contains(text, part), qPrintable(text), bw::test::windowPatienceMs())
