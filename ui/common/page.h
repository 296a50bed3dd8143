#pragma once

#include "core/base/finding.h"

#include <QWidget>

namespace bw::ui {

/// What a tab holds. Its window title and icon are the tab's.
class Page : public QWidget {
    Q_OBJECT

public:
    /// Moves the focus to whatever edits the finding's key, which is the name of that widget. `slot` is that of
    /// a module, or else a CREF or an object's index.
    virtual void reveal(const QString& key, std::optional<int> slot);

    /// Those of a file of its own, for the Problems panel.
    virtual core::Findings problems() const { return {}; }
    virtual void showProblem(const core::Finding& /*finding*/) {}

signals:
    void problemsChanged();
    /// What it shows has gone.
    void obsolete();

protected:
    /// Fills the page with `content`, with scroll bars where that is too large.
    void scroll(QLayout* content);
};

} // namespace bw::ui
