#include "ui/fms/fix_list.h"

#include "core/edit/fms_fixes.h"
#include "ui/common/document.h"
#include "ui/common/look.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QPushButton>

#include <ranges>

namespace bw::ui {

void applyFix(Document& document, const core::Finding& finding) {
    document.edit({FixList::tr("Apply a fix"), finding.stationId},
                  [finding](core::Project& project) { core::applyFix(project, finding); });
}

FixList::FixList(Document& document) : document_(document) {
    (new QVBoxLayout(this))->setContentsMargins({});
    hide();
}

void FixList::setFindings(const core::Findings& findings) {
    constexpr int kMost = 2; // the Problems panel lists them all
    if (std::exchange(shown_, findings) == findings) {
        return;
    }
    for (QWidget* old : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        old->hide();
        old->deleteLater(); // this call may come from its own button
    }
    for (const core::Finding& finding : findings | std::views::take(kMost)) {
        auto* row = new QWidget;
        auto* parts = new QHBoxLayout(row);
        parts->setContentsMargins({});
        auto* glyph = new QLabel;
        glyph->setPixmap(iconOf(finding.severity).pixmap(fontMetrics().height()));
        parts->addWidget(glyph);
        parts->addWidget(textLabel(finding.fullText()), 1);
        if (finding.fixable) {
            auto* button = new QPushButton(tr("Fix"));
            button->setObjectName("fix");
            connect(button, &QPushButton::clicked, this, [this, finding] { applyFix(document_, finding); });
            parts->addWidget(button);
        }
        layout()->addWidget(row);
    }
    setVisible(!findings.empty());
}

} // namespace bw::ui
