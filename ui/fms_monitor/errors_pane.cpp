#include "ui/fms_monitor/errors_pane.h"

#include "core/base/text.h"
#include "core/explain/error_table.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTreeView>

namespace bw::ui {

ErrorsPane::ErrorsPane() {
    auto* search = new QLineEdit;
    search->setObjectName("errorSearch");
    search->setAccessibleName(tr("Search"));
    search->setPlaceholderText(tr("Such as: 0x81, class 6 7, lli abort 0, password"));
    search->setClearButtonEnabled(true);
    auto* model = new RowModel({tr("Number"), tr("Meaning")}, this);
    auto* table = new QTreeView;
    setUpList(*table, model, tr("Error numbers"));
    table->setObjectName("errorNumbers");
    QLabel* cure = textLabel();
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(search);
    layout->addWidget(table);
    layout->addWidget(cure);

    connect(table->selectionModel(), &QItemSelectionModel::currentChanged, cure,
            [cure](const QModelIndex& current) { cure->setText(RowModel::payloadOf(current).toString()); });
    const auto show = [=](const QString& query) {
        std::vector<Row> rows;
        for (const core::ErrorText& error : core::searchErrors(query)) {
            rows.push_back({error.label(),
                            {error.label(), core::tr(error.meaning)},
                            {},
                            core::tr(error.cure),
                            core::compose(tr("What to try: %1"), core::tr(error.cure))});
        }
        model->setRows(rows);
        table->setCurrentIndex(model->index(0, 0));
    };
    connect(search, &QLineEdit::textChanged, this, show);
    show({});
}

} // namespace bw::ui
