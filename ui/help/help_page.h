#pragma once

#include "ui/common/page.h"

class QTextBrowser;

namespace bw::ui {

/// The manual, which is built into the program.
class HelpPage : public Page {
    Q_OBJECT

public:
    HelpPage();

    /// Opens the part that explains this tab, or else the first.
    void explain(const QWidget* page);

private:
    void open(const QUrl& link);

    QTextBrowser* text_;
};

} // namespace bw::ui
