#pragma once

#include "core/base/finding.h"

#include <QWidget>

class QLabel;
class QVBoxLayout;

namespace bw::ui {

class MessageList;

/// Findings in full, each with links to its telegrams.
class FindingsPane : public QWidget {
    Q_OBJECT

public:
    FindingsPane();

    void setFindings(const core::Findings& findings, const QString& remark);

signals:
    void telegramChosen(qint64 number);

private:
    /// The widgets for one finding. They are reused, so that a link can be clicked while the counts change.
    struct Card {
        MessageList* text;
        QLabel* links;
    };

    void addCard();

    QVBoxLayout* layout_;
    QLabel* remark_;
    std::vector<Card> cards_;
};

} // namespace bw::ui
