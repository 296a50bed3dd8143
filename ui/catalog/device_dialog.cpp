#include "ui/catalog/device_dialog.h"

#include "ui/catalog/catalog_panel.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QPushButton>

namespace bw::ui {

DeviceDialog::DeviceDialog(QWidget* parent, const QString& title, const QString& words, bool takesSeveralFiles)
    : QDialog(parent) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    resize(560, 520);
    auto* catalog = new CatalogPanel("device");
    catalog->useForChoosing(words);
    auto* problem = new MessageList;
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* choose = makeButton("chooseDevice", tr("Choose"), this, [catalog] {
        catalog->fetch(catalog->current().value(), &CatalogPanel::addRequested);
    });
    buttons->addButton(choose, QDialogButtonBox::AcceptRole);
    buttons->addButton(makeButton("deviceFromFile", tr("From a file…"), this,
                                  [=, this] {
                                      chooseFiles(
                                          this,
                                          {takesSeveralFiles ? FileRequest::Mode::OpenMany : FileRequest::Mode::Open,
                                           title, gsdFileFilter()},
                                          [this](const QStringList& paths) {
                                              accept();
                                              emit filesChosen(paths);
                                          });
                                  }),
                       QDialogButtonBox::ResetRole);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(catalog, 1);
    layout->addWidget(problem);
    layout->addWidget(buttons);
    choose->setDefault(true);
    choose->setEnabled(false);
    catalog->setFocus();

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(catalog, &CatalogPanel::currentChanged, this, [=] { choose->setEnabled(catalog->current().has_value()); });
    connect(catalog, &CatalogPanel::failed, this,
            [problem](const QString& message) { problem->setFindings({{.message = message}}); });
    connect(catalog, &CatalogPanel::addRequested, this, [this](const core::GsdHandle& file) {
        if (isVisible()) { // Return in the list asks twice: through the list, and through the default button
            accept();
            emit deviceChosen(file);
        }
    });
}

} // namespace bw::ui
