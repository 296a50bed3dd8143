#pragma once

#include "core/base/finding.h"

#include <QWidget>

namespace bw::ui {

/// What a tab holds. Its window title and icon are the tab's.
class Page : public QWidget {
    Q_OBJECT

public:
    /// Moves the focus to the widget whose object name is a finding's `key`. `slot` is a module's slot, a CREF or an
    /// object's index.
    virtual void reveal(const QString& key, std::optional<int> slot);

    /// Where the manual describes it: "dp.md#addresses-and-signals".
    virtual QString helpTopic() const = 0;
    /// Whether the page must close when another project is opened, as its station ids would then mean other stations.
    virtual bool closesWithProject() const { return false; }
    /// Whether its fields hold the project's values, so that the undo keys are the project's too.
    virtual bool editsProject() const { return false; }
    /// Whether it stays in front when the user connects or scans. Otherwise the live list comes up.
    virtual bool staysOnConnect() const { return false; }

    /// Whether it has a file of its own with unsaved changes.
    virtual bool isModified() const { return false; }
    /// Asks whether to save the page's own file if it is modified, and calls `next` unless the user cancels.
    virtual void whenSaved(const std::function<void()>& next) { next(); }
    /// The problems in the page's own file, for the Problems panel.
    virtual core::Findings problems() const { return {}; }
    virtual void showProblem(const core::Finding& /*finding*/) {}

signals:
    void problemsChanged();
    /// The page has nothing left to show, and should be closed.
    void obsolete();

protected:
    /// Fills the page with `content`, with scroll bars where that is too large.
    void scroll(QLayout* content);
};

} // namespace bw::ui
