#pragma once

#include "core/recover/adoption.h"
#include "ui/common/document.h"

#include <QWidget>

class QComboBox;
class QPushButton;
class QTreeView;

namespace bw::ui {

class MessageList;
class RowModel;

/// Slaves that were found, matched with GSD files, for the user to choose among their readings and to adopt.
class ProposalPane : public QWidget {
    Q_OBJECT

public:
    explicit ProposalPane(Document& document);

    void setFound(const core::FoundBus& bus);

private:
    void match();
    void choose(int index);
    void adopt();
    void refresh();
    void showChosen();

    Document& document_;
    std::optional<core::FoundBus> found_;
    std::optional<core::Proposal> proposal_;
    QStringList folders_;
    int matches_ = 0; ///< counts them, so that a late one is known as such
    RowModel* model_;
    QTreeView* view_;
    QComboBox* choice_;
    QPushButton* adopt_;
    MessageList* messages_;
};

} // namespace bw::ui
