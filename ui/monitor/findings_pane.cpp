#include "ui/monitor/findings_pane.h"

#include "core/base/text.h"
#include "ui/common/message_list.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>

namespace bw::ui {

using core::compose;

FindingsPane::FindingsPane() : layout_(new QVBoxLayout(this)), remark_(textLabel()) {
    layout_->setSpacing(2);
    layout_->addWidget(remark_);
    layout_->addStretch();
}

void FindingsPane::addCard() {
    const Card card = cards_.emplace_back(new MessageList, new QLabel);
    card.links->setObjectName("telegramLinks");
    card.links->setTextFormat(Qt::RichText);
    card.links->setWordWrap(true);
    card.links->setTextInteractionFlags(Qt::LinksAccessibleByMouse | Qt::LinksAccessibleByKeyboard);
    card.links->setContentsMargins(fontMetrics().height() + 8, 0, 0, 10);
    layout_->insertWidget(layout_->count() - 1, card.text);
    layout_->insertWidget(layout_->count() - 1, card.links);
    connect(card.links, &QLabel::linkActivated, this,
            [this](const QString& link) { emit telegramChosen(link.toLongLong()); });
}

void FindingsPane::setFindings(const core::Findings& findings, const QString& remark) {
    remark_->setText(remark);
    remark_->setVisible(!remark.isEmpty());
    while (cards_.size() < findings.size()) {
        addCard();
    }
    for (std::size_t position = 0; position < cards_.size(); ++position) {
        const Card& card = cards_[position];
        card.text->setVisible(position < findings.size());
        card.links->setVisible(position < findings.size());
        if (position < findings.size()) {
            QStringList links;
            std::ranges::transform(findings[position].telegrams, std::back_inserter(links),
                                   [](std::int64_t number) { return compose(R"(<a href="%1">%1</a>)", number); });
            card.text->setFindings({findings[position]});
            card.links->setText(links.isEmpty() ? QString() : compose(tr("Telegrams: %1"), links.join(", ")));
        }
    }
}

} // namespace bw::ui
