#include "ui/management/management_page.h"

#include "core/explain/fma7_identity.h"
#include "core/explain/fms_errors.h"
#include "core/fms/stand_in.h"
#include "core/model/fms_fields.h"
#include "ui/common/look.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/management/crl_pane.h"
#include "ui/management/managed_station.h"
#include "ui/management/variables_pane.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QTabWidget>
#include <QTreeView>

namespace bw::ui {

using core::compose;

ManagementPage::ManagementPage(Document& document, OnlineController& online)
    : station_(new ManagedStation(document, online, this)),
      choice_(new QComboBox),
      read_(new QPushButton(tr("Read"))),
      reset_(new QPushButton(tr("Reset"))),
      hint_(mutedLabel()),
      caveat_(warningLabel(core::fmsCaveat())),
      identities_(new RowModel({tr("Instance"), tr("Vendor"), tr("Controller"), tr("Hardware"), tr("Software")}, this)),
      characteristics_(new RowModel({tr("Characteristic"), tr("Value")}, this)),
      saps_(new RowModel({tr("SAP"), tr("Open to"), tr("Services"), tr("Used by")}, this)) {
    setWindowTitle(tr("Management"));
    setWindowIcon(icon("manage"));
    auto* outcome = new MessageList;
    outcome->setObjectName("managementOutcome");
    auto* tabs = new QTabWidget;
    tabs->addTab(new CrlPane(*station_), tr("Connections (CRL)"));
    tabs->addTab(new VariablesPane(*station_), tr("Variables"));
    tabs->addTab(makeList(saps_, "activeSaps", tr("Active SAPs")), tr("Active SAPs"));
    tabs->addTab(makeIdentity(), tr("Identity"));

    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(4);
    layout->addWidget(caveat_);
    layout->addLayout(makeHead());
    layout->addWidget(hint_);
    layout->addWidget(tabs, 1);
    layout->addWidget(outcome);

    connect(&station_->job(), &Job::told, outcome, &MessageList::setFindings);
    connect(station_, &ManagedStation::changed, this, &ManagementPage::refresh);
    connect(&online, &OnlineController::liveListChanged, this, &ManagementPage::refresh);
    refresh();
}

QLayout* ManagementPage::makeHead() {
    choice_->setObjectName("managedStation");
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    read_->setObjectName("readStation");
    reset_->setObjectName("resetStation");
    reset_->setToolTip(tr("FMA7 can reset only our own station"));
    setFocusProxy(choice_);
    auto* follow = new QCheckBox(tr("Keep reading"));
    follow->setToolTip(tr("Reads the variables and the CRL again every second"));
    auto* head = new QHBoxLayout;
    head->addWidget(buddyLabel(tr("Station"), choice_));
    for (QWidget* part : std::initializer_list<QWidget*>{choice_, read_, follow}) {
        head->addWidget(part);
    }
    head->addStretch();
    head->addWidget(reset_);

    connect(choice_, &QComboBox::activated, this, [this] { showStation(chosen()); });
    connect(read_, &QPushButton::clicked, station_, &ManagedStation::read);
    connect(follow, &QCheckBox::toggled, station_, &ManagedStation::setFollowing);
    connect(reset_, &QPushButton::clicked, this, [this] {
        station_->job().change(core::resetOwnStation(), [this] {
            station_->refresh();
            return noteOf(tr("Our own station has been reset."));
        });
    });
    follow->setChecked(true);
    return head;
}

QWidget* ManagementPage::makeIdentity() {
    auto* pane = new QWidget;
    auto* layout = new QVBoxLayout(pane);
    QTreeView* instances = makeList(identities_, "identities", tr("Identities"));
    instances->setFixedHeight(fontMetrics().height() * 9);
    layout->addWidget(instances);
    layout->addWidget(makeList(characteristics_, "characteristics", tr("Characteristics")), 1);
    return pane;
}

std::optional<int> ManagementPage::chosen() const {
    return choice_->currentData().isValid() ? std::optional(choice_->currentData().toInt()) : std::nullopt;
}

void ManagementPage::showStation(std::optional<int> address) {
    listStations(address);
    station_->choose(address ? std::optional(Address(*address)) : std::nullopt);
    if (station_->job().canRun() && !station_->report() && station_->isLocal()) {
        station_->read();
    }
}

void ManagementPage::listStations(std::optional<int> chosen) {
    std::map<int, QString> titles;
    if (const auto& live = station_->online().liveList()) {
        for (const auto& station : live->stations) {
            titles[station.address.value()];
        }
        titles.erase(station_->online().connection().address.value());
    }
    for (const core::Station& station : station_->document().project().stations) {
        if (station.address >= 0 && station.address <= kFactoryAddress.value()) {
            titles[station.address] = station.title();
        }
    }
    if (chosen) {
        titles[*chosen];
    }
    // In place, so that a list that is dropped down stays so.
    const auto put = [this](int position, const QString& text, const QVariant& address) {
        if (position == choice_->count()) {
            choice_->addItem({});
        }
        choice_->setItemText(position, text);
        choice_->setItemData(position, address);
    };
    int count = 0;
    put(count++, tr("Our own adapter"), {});
    for (const auto& [address, title] : titles) {
        put(count++, compose("%1  %2", address, title), address);
    }
    while (choice_->count() > count) {
        choice_->removeItem(count);
    }
    choice_->setCurrentIndex(chosen ? choice_->findData(*chosen) : 0);
}

void ManagementPage::refresh() {
    const OnlineController& online = station_->online();
    listStations(chosen());
    caveat_->setVisible(!station_->isLocal() && !(online.isOpen() && online.connection().isSimulated()));
    read_->setEnabled(station_->job().canRun());
    reset_->setEnabled(station_->job().canRun() && station_->isLocal());
    hint_->setText(hintText());
    hint_->setVisible(!hint_->text().isEmpty());
    showReport();
}

QString ManagementPage::hintText() const {
    if (!station_->online().isOpen()) {
        return tr("Choose an adapter in the toolbar, and connect.");
    }
    if (!station_->silence().isEmpty()) {
        return compose(tr("What you see is no longer live. %1"), station_->silence());
    }
    if (station_->isLocal() && chosen()) {
        return tr("We have this address ourselves, so this is our own adapter.");
    }
    const bool isWaiting =
        !station_->report() && !station_->job().isRunning() && !station_->isLocal() && !station_->online().isInRing();
    return isWaiting ? tr("Nothing is being sent. To read the station, we enter the token ring.") : QString();
}

void ManagementPage::showReport() {
    const core::StationReport none;
    const core::StationReport& report = station_->report() ? *station_->report() : none;
    std::vector<Row> identities;
    std::vector<Row> characteristics;
    for (const fma7::Instance instance : fma7::kInstances) {
        if (const auto told = report.identities.find(instance); told != report.identities.end()) {
            identities.push_back(
                {core::nameOf(instance), QStringList{core::nameOf(instance)} + core::cellsOf(told->second.identity)});
        }
    }
    if (const auto whole = report.identities.find(fma7::Instance::Station); whole != report.identities.end()) {
        for (const core::Characteristic& fact : core::characteristicsIn(whole->second.data)) {
            characteristics.push_back({fact.key, {fact.title, fact.text}, {}, fact.text});
        }
    }
    std::vector<Row> saps;
    for (const auto& [sap, status] : report.saps) {
        QStringList users;
        for (const lli::Entry& entry : report.crl ? report.crl->crl.entries : none.crl->crl.entries) {
            users += entry.localSap == sap ? QStringList{compose(tr("CREF %1"), entry.cref)} : QStringList();
        }
        saps.push_back({core::toText(sap),
                        {core::sapText(sap), core::accessText(status), core::rolesText(status), users.join(", ")}});
    }
    identities_->setRows(identities);
    characteristics_->setRows(characteristics);
    saps_->setRows(saps);
}

} // namespace bw::ui
