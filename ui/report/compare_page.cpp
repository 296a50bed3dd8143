#include "ui/report/compare_page.h"

#include "core/base/text.h"
#include "ui/common/document.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QTreeView>

namespace bw::ui {

ComparePage::ComparePage(Document& document, core::Project other, const QString& otherName)
    : document_(document),
      other_(std::move(other)),
      rows_(new RowModel({tr("What"), core::compose(tr("In %1"), otherName), tr("In this project")}, this)),
      summary_(textLabel()) {
    setWindowTitle(core::compose(tr("Compared with %1"), otherName));
    setWindowIcon(icon("unequal"));
    QTreeView* view = makeTree(rows_, "changes", tr("Changes"));
    setFocusProxy(view);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(summary_);
    layout->addWidget(view, 1);
    connect(view, &QTreeView::activated, this, [this](const QModelIndex& index) {
        if (const QVariant number = RowModel::payloadOf(index); number.isValid()) {
            const core::Finding place = changes_.at(number.toInt()).place;
            if (place.stationId || !place.station) { // otherwise the station has been removed
                emit placeChosen(place);
            }
        }
    });
    connect(&document_, &Document::changed, this, &ComparePage::refresh);
}

void ComparePage::showEvent(QShowEvent* event) {
    Page::showEvent(event);
    refresh();
}

void ComparePage::refresh() {
    if (!isVisible()) {
        return;
    }
    changes_ = diffProjects(other_, document_.project());
    const std::array icons{icon("add", Tone::Good), icon("remove", Tone::Bad), icon("unequal", Tone::Warning)};
    std::vector<Row> rows;
    for (int number = 0; number < std::ssize(changes_); ++number) {
        const core::ProjectChange& change = changes_[number];
        if (rows.empty() || rows.back().cells.front() != change.where) {
            rows.push_back({core::toText(rows.size()), {change.where, {}, {}}});
        }
        rows.back().children.push_back({core::toText(rows.back().children.size()),
                                        {change.what, change.before, change.after},
                                        icons.at(static_cast<std::size_t>(change.kind)),
                                        change.text(),
                                        number});
    }
    rows_->setRows(rows);
    summary_->setText(changes_.empty()
                          ? tr("The two projects are the same.")
                          : core::counted(std::ssize(changes_), tr("%1 change. A double click leads to it."),
                                          tr("%1 changes. A double click leads to each.")));
}

} // namespace bw::ui
