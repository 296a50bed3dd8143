#include "ui/station/copy_dialog.h"

#include "core/base/text.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialog>
#include <QListWidget>
#include <QPushButton>

namespace bw::ui {
namespace {

QString placeOf(const core::Project& project, const core::ParameterOwner& owner) {
    const core::Station& station = *project.find(owner.station);
    return owner.position ? core::compose(core::tr("%1, slot %2"), station.label(), station.slotNumber(*owner.position))
                          : station.label();
}

} // namespace

void offerParameterCopy(Document& document, const core::ParameterOwner& source, QWidget* parent) {
    const std::vector<core::ParameterOwner> owners = ownersLike(document.project(), source);
    auto* list = new QListWidget;
    list->setObjectName("copyTargets");
    list->setAccessibleName(core::tr("Copy the parameters to"));
    list->setSelectionMode(QAbstractItemView::MultiSelection);
    for (const core::ParameterOwner& owner : owners) {
        list->addItem(placeOf(document.project(), owner));
    }
    auto* layout = new QVBoxLayout;
    layout->addWidget(textLabel(
        core::compose(core::tr("Choose which get the parameters of %1."), placeOf(document.project(), source))));
    layout->addWidget(list, 1);
    layout->addLayout(
        lineOf({makeButton("allTargets", core::tr("Select all"), list, [list] { list->selectAll(); }), nullptr}));
    QDialog* dialog = openDialog(parent, core::tr("Copy the parameters"), layout, core::tr("Copy"));
    auto* accept = dialog->findChild<QPushButton*>(kAcceptButton);
    accept->setEnabled(false);
    QObject::connect(list, &QListWidget::itemSelectionChanged, accept,
                     [=] { accept->setEnabled(!list->selectedItems().isEmpty()); });
    QObject::connect(dialog, &QDialog::accepted, &document, [=, &document] {
        document.edit({core::tr("Copy the parameters"), source.station}, [&](core::Project& project) {
            for (const QListWidgetItem* item : list->selectedItems()) {
                copyParameters(project, source, owners.at(list->row(item)));
            }
        });
    });
}

} // namespace bw::ui
