#include "ui/shell/banner.h"

#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QHBoxLayout>
#include <QPushButton>
#include <QToolButton>

namespace bw::ui {

Banner::Banner(const QString& name) : glyph_(new QLabel), text_(textLabel()), choices_(new QHBoxLayout) {
    setObjectName(name);
    text_->setObjectName(name + "Text");
    auto* close = new QToolButton;
    close->setIcon(icon("close"));
    close->setText(tr("Close the message"));
    close->setAutoRaise(true);
    connect(close, &QToolButton::clicked, this, &QWidget::hide);

    auto* layout = new QHBoxLayout(this);
    layout->addWidget(glyph_, 0, Qt::AlignTop);
    layout->addWidget(text_, 1);
    layout->addLayout(choices_);
    layout->addWidget(close, 0, Qt::AlignTop);
    setAutoFillBackground(true);
    hide();
}

void Banner::tell(const QString& message) {
    present(message, true);
}

void Banner::offer(const QString& message, const std::vector<Choice>& choices) {
    present(message, false);
    for (const auto& [text, act] : choices) {
        choices_->addWidget(makeButton({}, text, this, [this, act] {
            hide();
            act();
        }));
    }
}

void Banner::present(const QString& message, bool isFailure) {
    const core::Severity severity = isFailure ? core::Severity::Error : core::Severity::Warning;
    for (QPushButton* button : findChildren<QPushButton*>()) {
        button->hide();
        button->deleteLater(); // it may be the one that has been pressed
    }
    glyph_->setPixmap(iconOf(severity).pixmap(20));
    constexpr int kMostLines = 6; // the Events panel has the full text
    QPalette tinted;
    tinted.setColor(QPalette::Window, backgroundOf(toneOf(severity)));
    setPalette(tinted);
    text_->setText(message.section('\n', 0, kMostLines - 1));
    show();
}

} // namespace bw::ui
