#include "ui/station/update_dialog.h"

#include "core/base/text.h"
#include "ui/common/message_list.h"
#include "ui/common/widgets.h"

#include <QCoreApplication>
#include <QDialog>
#include <QDialogButtonBox>
#include <QVBoxLayout>

namespace bw::ui {

void askToUpdate(QWidget* parent, const QString& station, const core::GsdUpdate& update, std::function<void()> onYes) {
    const auto tr = [](const char* text) { return QCoreApplication::translate("bw::ui", text); };
    const core::GsdFile& file = *update.station.gsd;
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Update the GSD file"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Update"), QDialogButtonBox::AcceptRole);

    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(headingLabel(core::compose(tr("%1 will get %2: %3, revision %4."), station, file.name,
                                                 file.device.model(), file.device.settings.text(gsd::Key::Revision))));
    layout->addWidget(textLabel(update.findings.empty() ? tr("All its modules and values fit.")
                                                        : tr("Its modules and values are kept, except for this:")));
    if (!update.findings.empty()) {
        auto* messages = new MessageList;
        messages->setFindings(update.findings);
        messages->layout()->setAlignment(Qt::AlignTop);
        layout->addWidget(scrolling(messages), 1);
    }
    layout->addWidget(buttons);
    dialog->setMinimumWidth(dialog->fontMetrics().averageCharWidth() * 90);

    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, parent, std::move(onYes));
    dialog->open();
}

} // namespace bw::ui
