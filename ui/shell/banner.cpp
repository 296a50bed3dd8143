#include "ui/shell/banner.h"

#include "ui/common/look.h"
#include "ui/common/widgets.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace bw::ui {

Banner::Banner() : text_(textLabel()) {
    setObjectName("banner");
    text_->setObjectName("bannerText");
    auto* glyph = new QLabel;
    glyph->setPixmap(iconOf(core::Severity::Error).pixmap(20));
    auto* close = new QToolButton;
    close->setIcon(icon("close"));
    close->setText(tr("Close the message"));
    close->setAutoRaise(true);
    connect(close, &QToolButton::clicked, this, &QWidget::hide);

    auto* layout = new QHBoxLayout(this);
    layout->addWidget(glyph, 0, Qt::AlignTop);
    layout->addWidget(text_, 1);
    layout->addWidget(close, 0, Qt::AlignTop);
    setAutoFillBackground(true);
    hide();
}

void Banner::tell(const QString& message) {
    constexpr int kMostLines = 6; // Events has all of it
    QPalette tinted;
    tinted.setColor(QPalette::Window, washOf(Tone::Bad));
    setPalette(tinted);
    text_->setText(message.section('\n', 0, kMostLines - 1));
    show();
}

} // namespace bw::ui
