#include "ui/station/station_page.h"

#include "core/base/text.h"
#include "core/devices/device_summary.h"
#include "core/model/station_fields.h"
#include "ui/common/field_form.h"
#include "ui/common/look.h"
#include "ui/common/widgets.h"
#include "ui/fms/fms_tabs.h"
#include "ui/station/modules_pane.h"
#include "ui/station/slave_settings.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QTabWidget>

namespace bw::ui {

StationPage::StationPage(Document& document, core::StationId id) : binding_(document, id) {
    // Connect before the child widgets do, so that they never see a station that they were not made for.
    connect(&document, &Document::changed, this, [this] {
        if (!binding_.station()) {
            emit obsolete();
        } else if (binding_.station()->gsd != gsd_) {
            makeTabs();
        } else if (binding_.station()->speaksFms()) {
            addFmsTabs();
        }
    });
    (new QVBoxLayout(this))->addLayout(makeHead());
    makeTabs();
}

void StationPage::makeTabs() {
    const core::Station& station = *binding_.station();
    delete std::exchange(tabs_, new QTabWidget);
    gsd_ = station.gsd;
    modules_ = station.isDpSlave() && gsd_ ? new ModulesPane(binding_) : nullptr;
    if (modules_) {
        tabs_->addTab(modules_, tr("Modules and parameters"));
    }
    if (station.isDpSlave()) {
        tabs_->addTab(scrolling(new SlaveSettings(binding_)), tr("Settings"));
    }
    fms_ = nullptr;
    tabs_->addTab(scrolling(makeDeviceFacts()), tr("Device"));
    tabs_->addTab(scrolling(makePlaceForm()), tr("Place"));
    if (station.speaksFms()) {
        addFmsTabs();
        tabs_->setCurrentIndex(0);
    }
    layout()->addWidget(tabs_);
}

void StationPage::addFmsTabs() {
    if (!fms_) {
        fms_ = new FmsTabs(binding_, *tabs_, tabs_->count() - 2);
    }
}

QLayout* StationPage::makeHead() {
    auto* name = new QLineEdit;
    name->setObjectName("name");
    QSpinBox* address = numberBox();
    address->setObjectName("address");
    address->setMaximum(999);
    setFocusProxy(name);

    auto* head = new QHBoxLayout;
    head->addWidget(buddyLabel(tr("Address"), address));
    head->addWidget(address);
    head->addSpacing(12);
    head->addWidget(buddyLabel(tr("Name"), name));
    head->addWidget(name, 1);
    head->addStretch(1);

    connect(name, &QLineEdit::textEdited, this, [this](const QString& text) {
        binding_.edit(tr("Rename the station"), [&](core::Station& station) { station.name = text; }, "name");
    });
    connect(address, &QSpinBox::valueChanged, this, [this](int value) {
        binding_.document().edit({tr("Change the address"), binding_.id(), "address"},
                                 [&](core::Project& project) { project.setAddress(binding_.id(), value); });
    });
    binding_.watch(this, [this, name, address](const core::Station& station) {
        setWindowTitle(core::compose("%1  %2", station.address, station.title()));
        setWindowIcon(iconOf(station));
        showText(*name, station.name);
        name->setPlaceholderText(station.title());
        showNumber(*address, station.address);
    });
    return head;
}

QWidget* StationPage::makePlaceForm() {
    const core::Fields<core::Station>& fields = core::placeFields();
    auto* form = new FieldForm(
        {}, 2, statesOf(*binding_.station(), fields),
        [this, &fields](const core::FieldInfo& info, const QString& text) {
            core::Result<> done;
            binding_.edit(
                core::compose(tr("Change \"%1\""), core::tr(info.title)),
                [&](core::Station& station) { done = fieldOf(fields, info.key).assign(station, text); }, info.key);
            return done;
        });
    form->layout()->setContentsMargins(9, 9, 9, 9);
    binding_.watch(form,
                   [form, &fields](const core::Station& station) { form->showStates(statesOf(station, fields)); });
    return form;
}

QWidget* StationPage::makeDeviceFacts() {
    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    const core::Station& station = *binding_.station();
    if (station.isMaster()) {
        form->addRow(
            textLabel(tr("This is a master. Its timing is that of the bus parameters, which all masters share.")));
    }
    if (!station.speaksFms()) {
        auto* offer = new QPushButton(tr("Add FMS connections and objects"));
        offer->setObjectName("addFms");
        offer->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
        connect(offer, &QPushButton::clicked, this, [this, offer] {
            offer->hide();
            addFmsTabs();
            fms_->reveal("crl.", std::nullopt);
        });
        form->addRow(offer);
    }
    if (!station.gsd) {
        form->addRow(mutedLabel(tr("It has no GSD file.")));
        return page;
    }
    if (const QPixmap bitmap = pictureOf(station.gsd->bitmap); !bitmap.isNull()) {
        auto* picture = new QLabel;
        picture->setPixmap(bitmap);
        form->addRow(QString(), picture);
    }
    QLabel* file = textLabel(station.gsd->name);
    file->setObjectName("gsd");
    form->addRow(tr("GSD file"), file);
    for (const auto& [name, value] : core::summaryOf(station.gsd->device)) {
        form->addRow(name, textLabel(value));
    }
    return page;
}

void StationPage::reveal(const QString& key, std::optional<int> slot) {
    if (modules_ && (key == "modules" || key == "parameters")) {
        modules_->showSlot(slot);
    }
    if (fms_) {
        fms_->reveal(key, slot);
    }
    Page::reveal(key, slot);
}

} // namespace bw::ui
