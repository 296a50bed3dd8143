#include "ui/start/start_page.h"

#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QAction>
#include <QCommandLinkButton>
#include <QDir>
#include <QGridLayout>
#include <QTreeView>

namespace bw::ui {

StartPage::StartPage(const QList<QAction*>& actions) : recent_(new RowModel({{}, {}}, this)), recentBox_(new QWidget) {
    auto* buttons = new QGridLayout;
    for (QAction* action : actions) {
        auto* button = new QCommandLinkButton(action->iconText(), action->statusTip());
        button->setObjectName(action->objectName() + "Button");
        button->setIcon(action->icon());
        button->setIconSize({28, 28});
        button->setMinimumHeight(fontMetrics().height() * 5);
        connect(button, &QPushButton::clicked, action, &QAction::trigger);
        const int position = buttons->count();
        buttons->addWidget(button, position / 2, position % 2);
    }

    auto* list = new QTreeView;
    list->setObjectName("recent");
    setUpList(*list, recent_, tr("Recent projects"));
    list->setHeaderHidden(true);
    list->setMaximumHeight(fontMetrics().height() * 10);
    connect(list, &QTreeView::activated, this,
            [this](const QModelIndex& index) { emit recentChosen(RowModel::payloadOf(index).toString()); });
    auto* recent = new QVBoxLayout(recentBox_);
    recent->setContentsMargins({});
    recent->addWidget(headingLabel(tr("Recent projects")));
    recent->addWidget(list);

    auto* column = new QWidget;
    column->setFixedWidth(fontMetrics().averageCharWidth() * 110);
    auto* layout = new QVBoxLayout(column);
    layout->setSpacing(14);
    layout->addWidget(headingLabel("Buswright", 2.4));
    layout->addWidget(textLabel(tr("Configure and diagnose PROFIBUS with a plain RS-485 adapter.")));
    layout->addLayout(buttons);
    layout->addWidget(recentBox_);
    layout->addWidget(mutedLabel(tr("Buswright has been tried on simulated buses and recorded telegrams, and not yet "
                                    "with a real adapter or device.")));
    auto* centred = new QVBoxLayout(this);
    centred->addStretch(2);
    centred->addWidget(column, 0, Qt::AlignHCenter);
    centred->addStretch(3);
}

void StartPage::setRecent(const QStringList& paths) {
    std::vector<Row> rows;
    for (const QString& path : paths) {
        const QFileInfo file(path);
        rows.push_back({path, {file.fileName(), QDir::toNativeSeparators(file.path())}, icon("file"), {}, path});
    }
    recent_->setRows(rows);
    recentBox_->setVisible(!rows.empty());
}

} // namespace bw::ui
