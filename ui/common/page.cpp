#include "ui/common/page.h"

#include "ui/common/widgets.h"

#include <QTabWidget>
#include <QVBoxLayout>

namespace bw::ui {

void Page::reveal(const QString& key, std::optional<int> /*slot*/) {
    QWidget* target = key.isEmpty() ? nullptr : findChild<QWidget*>(key);
    if (!target) {
        return;
    }
    for (QTabWidget* tabs : findChildren<QTabWidget*>()) {
        for (int index = 0; index < tabs->count(); ++index) {
            if (tabs->widget(index)->isAncestorOf(target)) {
                tabs->setCurrentIndex(index);
            }
        }
    }
    target->setFocus(Qt::TabFocusReason);
}

void Page::scroll(QLayout* content) {
    auto* inner = new QWidget;
    inner->setLayout(content);
    auto* outer = new QVBoxLayout(this);
    outer->setContentsMargins({});
    outer->addWidget(scrolling(inner));
}

} // namespace bw::ui
