#include "ui/management/download_dialog.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QPushButton>

namespace bw::ui {
namespace {

using core::tr;

void ask(QWidget* parent, const core::CrlDownload& download, const QString& effect, std::function<void()> onYes) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Download the CRL"));
    auto* list = new QListWidget;
    list->setObjectName("crlChanges");
    list->setAccessibleName(tr("What will change"));
    list->setWordWrap(true);

    for (const core::Finding& finding : download.findings()) {
        list->addItem(new QListWidgetItem(iconOf(finding.severity), finding.message));
    }
    for (const core::CrlDifference& change : download.changes()) {
        list->addItem(change.asChange());
    }
    if (download.changes().empty()) {
        list->addItem(tr("The station has this list already."));
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Download"), QDialogButtonBox::AcceptRole)->setAutoDefault(false);
    buttons->button(QDialogButtonBox::Cancel)->setDefault(true);

    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(textLabel(effect));
    layout->addWidget(list, 1);
    if (download.oldList()) {
        layout->addWidget(mutedLabel(tr("Its old list has been read, and can be put back.")));
    }
    layout->addWidget(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, std::move(onYes));
    dialog->resize(640, 320);
    dialog->open();
}

} // namespace

core::Prompt downloadPrompt(QWidget* parent, const core::CrlDownload& download) {
    return [=](const core::Question& question, const std::function<void()>& agree) {
        ask(parent, download, question.effect, agree);
    };
}

} // namespace bw::ui
