#include "ui/management/download_dialog.h"

#include "ui/common/look.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QPushButton>

namespace bw::ui {
namespace {

QString tr(const char* text) {
    return QCoreApplication::translate("bw::ui", text);
}

} // namespace

void askToDownload(QWidget* parent, const core::CrlPlan& plan, core::Findings findings, std::function<void()> onYes) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Download the CRL"));
    auto* list = new QListWidget;
    list->setObjectName("crlChanges");
    list->setAccessibleName(tr("What will change"));
    list->setWordWrap(true);
    append(findings, plan.notes);
    for (const core::Finding& finding : findings) {
        list->addItem(new QListWidgetItem(iconOf(finding.severity), finding.message));
    }
    for (const core::CrlDifference& change : plan.changes) {
        list->addItem(change.asChange());
    }
    if (plan.changes.empty()) {
        list->addItem(tr("The station has this list already."));
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Download"), QDialogButtonBox::AcceptRole)->setAutoDefault(false);
    buttons->button(QDialogButtonBox::Cancel)->setDefault(true);

    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(textLabel(plan.effect()));
    layout->addWidget(list, 1);
    if (plan.old) {
        layout->addWidget(mutedLabel(tr("Its old list has been read, and can be put back.")));
    }
    layout->addWidget(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, std::move(onYes));
    dialog->resize(640, 320);
    dialog->open();
}

} // namespace bw::ui
