#pragma once

#include "ui/common/page.h"

class QTextBrowser;

namespace bw::ui {

/// The manual, which is built into the program.
class HelpPage : public Page {
    Q_OBJECT

public:
    HelpPage();

    QString helpTopic() const override { return "first-bus.md"; }

    /// Shows a page of the manual, at its #anchor if the link has one.
    void open(const QUrl& link);

private:
    QTextBrowser* text_;
};

} // namespace bw::ui
