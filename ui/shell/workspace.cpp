#include "ui/shell/workspace.h"

#include "database/project_file.h"
#include "ui/bus/bus_page.h"
#include "ui/commissioning/device_page.h"
#include "ui/commissioning/master_page.h"
#include "ui/commissioning/records_page.h"
#include "ui/commissioning/scan_page.h"
#include "ui/common/background.h"
#include "ui/common/widgets.h"
#include "ui/devices/drive_page.h"
#include "ui/devices/instrument_page.h"
#include "ui/diagram/bus_diagram.h"
#include "ui/diagram/station_rows.h"
#include "ui/fms_monitor/fms_page.h"
#include "ui/help/help_page.h"
#include "ui/io/address_page.h"
#include "ui/io/io_page.h"
#include "ui/logbook/logbook_page.h"
#include "ui/management/management_page.h"
#include "ui/monitor/capture_page.h"
#include "ui/monitor/monitor_page.h"
#include "ui/online/diagnosis_page.h"
#include "ui/online/job.h"
#include "ui/online/live_list_page.h"
#include "ui/online/online_controller.h"
#include "ui/report/compare_page.h"
#include "ui/report/report_page.h"
#include "ui/station/station_page.h"
#include "ui/station/station_table.h"

#include <QFileInfo>
#include <QMenu>
#include <QTabBar>
#include <QToolButton>

namespace bw::ui {

Workspace::Workspace(Document& document, OnlineController& online, BusDiagram* diagram)
    : document_(document), online_(online), home_(new QToolButton(this)) {
    setObjectName("workspace");
    setDocumentMode(true);
    setTabsClosable(true);
    setElideMode(Qt::ElideNone); // scroll instead, as shortened titles look alike
    addTab(diagram, diagram->windowIcon(), diagram->windowTitle());
    for (const auto side : {QTabBar::LeftSide, QTabBar::RightSide}) {
        tabBar()->setTabButton(0, side, nullptr);
    }
    tabBar()->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(tabBar(), &QWidget::customContextMenuRequested, this, &Workspace::showTabMenu);
    connect(this, &QTabWidget::tabCloseRequested, this, [this](int index) { closePage(pageAt(index)); });
    connect(&document_, &Document::replaced, this, &Workspace::closeProjectPages);
    connect(&document_, &Document::changed, this, [this] { projectPath_ = document_.path(); });

    home_->setDefaultAction(
        makeAction(this, "showDiagram", diagram->windowTitle(), "bus", {}, [this] { setCurrentIndex(0); }));
    home_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    home_->setAutoRaise(true);

    connect(this, &QTabWidget::currentChanged, this, [this] { emit currentPageChanged(currentPage()); });
}

Workspace::~Workspace() {
    blockSignals(true); // its tabs change as they are destroyed
}

Page* Workspace::showPage(const QString& name, const std::function<Page*()>& make) {
    QPointer<Page>& known = pages_[name];
    if (!known) {
        Page* page = known = make();
        addTab(page, page->windowIcon(), withoutMnemonic(page->windowTitle()));
        connect(page, &QWidget::windowTitleChanged, this,
                [this, page](const QString& title) { setTabText(indexOf(page), withoutMnemonic(title)); });
        connect(page, &Page::obsolete, this, [this, page] { closePage(page); });
    }
    setCurrentWidget(known);
    return known;
}

void Workspace::closePage(Page* page) {
    if (!page) {
        return;
    }
    const auto close = [this, page] { page->whenSaved([this, page] { removePage(page); }); };
    if (online_.isChanging() && std::ranges::any_of(page->findChildren<Job*>(), &Job::isRunning)) {
        confirm(page, tr("A device is being changed. If you leave now, that may be left half done."), tr("Leave now"),
                close);
    } else {
        close();
    }
}

void Workspace::whenSaved(const std::function<void()>& next, int fromTab) {
    for (int index = fromTab; index < count(); ++index) {
        if (Page* page = pageAt(index); page->isModified()) {
            setCurrentIndex(index);
            page->whenSaved([=, this] { whenSaved(next, index + 1); });
            return;
        }
    }
    next();
}

bool Workspace::hasUnsavedFiles() const {
    return std::ranges::any_of(pages<Page>(), &Page::isModified);
}

void Workspace::removePage(QWidget* page) {
    if (indexOf(page) > 0) {
        std::erase_if(pages_, [&](const auto& entry) { return entry.second == page; });
        removeTab(indexOf(page));
        page->deleteLater();
    }
}

void Workspace::resizeEvent(QResizeEvent* event) {
    QTabWidget::resizeEvent(event);
    showWayToBus();
}

void Workspace::tabInserted(int /*index*/) {
    showWayToBus();
}

void Workspace::tabRemoved(int /*index*/) {
    showWayToBus();
}

void Workspace::showWayToBus() {
    const bool isCrowded = tabBar()->sizeHint().width() > width();
    if (isCrowded != (cornerWidget(Qt::TopLeftCorner) != nullptr)) { // a hidden one would keep its room
        setCornerWidget(isCrowded ? home_ : nullptr, Qt::TopLeftCorner);
    }
    home_->setVisible(isCrowded);
}

bool Workspace::isDiagnosing() const {
    const Page* page = currentPage();
    return online_.isOpen() || qobject_cast<const TrafficPage*>(page) || qobject_cast<const LogbookPage*>(page) ||
           qobject_cast<const LiveListPage*>(page);
}

void Workspace::closeProjectPages() {
    rememberTabs();
    connect(&document_, &Document::changed, this, &Workspace::restoreTabs, Qt::SingleShotConnection);
    for (Page* page : pages<Page>()) {
        if (page->closesWithProject()) {
            closePage(page);
            delete page; // now, or it would take another project's station for its own
        }
    }
    setCurrentIndex(0);
}

void Workspace::showBus() {
    showPage("bus", [this] { return new BusPage(document_); });
}

void Workspace::showStation(core::StationId station, const QString& key, std::optional<int> slot) {
    showPage(rowKeyOf(station), [&] { return new StationPage(document_, station); })->reveal(key, slot);
}

void Workspace::showStationTable() {
    showOnce<StationTable>(document_, online_);
}

void Workspace::showFmsMonitor() {
    showPage("fms", [this] {
        auto* page = new FmsPage(document_, online_);
        connect(page, &FmsPage::connectionWanted, this, &Workspace::connectionWanted);
        return page;
    });
}

void Workspace::showIoMonitor() {
    connect(showOnce<IoPage>(document_, online_), &IoPage::connectionWanted, this, &Workspace::connectionWanted,
            Qt::UniqueConnection);
}

Page* Workspace::withRecovery(TrafficPage* page) {
    connect(page, &TrafficPage::projectWanted, this, [this](const core::FoundBus& bus) { showScan()->showFound(bus); });
    return page;
}

void Workspace::showMonitor() {
    showPage("monitor", [this] { return withRecovery(new MonitorPage(document_, online_)); });
}

void Workspace::showCapture(const QString& path, std::optional<core::Instant> atTime) {
    const QString name = "capture:" + path;
    closePage(pages_[name]); // the file may have grown, so read it again
    showPage(name, [&] {
        auto* page = new CapturePage(document_, path, atTime);
        connect(page, &CapturePage::failed, this, &Workspace::failed);
        connect(page, &CapturePage::logged, this, [this](const QString& logbook) { showLogbook()->open(logbook); });
        return withRecovery(page);
    });
}

LogbookPage* Workspace::showLogbook() {
    return static_cast<LogbookPage*>(showPage("logbook", [this] {
        auto* page = new LogbookPage(online_);
        connect(page, &LogbookPage::failed, this, &Workspace::failed);
        connect(page, &LogbookPage::captureWanted, this, &Workspace::showCapture);
        return page;
    }));
}

void Workspace::showReport() {
    showOnce<ReportPage>(document_, online_);
}

void Workspace::showComparison(const QString& path) {
    inBackground(
        this, [path] { return database::openWholeProject(path); },
        [this, path](const core::Result<core::LoadedProject>& other) {
            if (!other) {
                emit failed(other.error().message);
                return;
            }
            closePage(pages_["comparison"]);
            auto* page = new ComparePage(document_, other->project, QFileInfo(path).fileName());
            connect(page, &ComparePage::placeChosen, this, &Workspace::reveal);
            showPage("comparison", [page] { return page; });
        });
}

void Workspace::showHelp() {
    const Page* before = currentPage();
    const bool hasNothingYet = currentIndex() == 0 && document_.project().stations.empty();
    if (auto* help = showOnce<HelpPage>(); help != before) {
        help->open(hasNothingYet ? help->helpTopic() : before->helpTopic());
    }
}

void Workspace::showTabMenu(const QPoint& point) {
    const QPointer<Page> chosen = pageAt(tabBar()->tabAt(point));
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("&Close tab"), this, [=, this] { closePage(chosen); })->setEnabled(indexOf(chosen) > 0);
    menu->addAction(tr("Close the &other tabs"), this, [=, this] {
        for (Page* page : pages<Page>()) {
            if (page != chosen) {
                closePage(page);
            }
        }
    });
    menu->popup(tabBar()->mapToGlobal(point));
}

AddressPage* Workspace::showAddresses() {
    return showOnce<AddressPage>(document_);
}

ScanPage* Workspace::showScan() {
    return showOnce<ScanPage>(document_, online_);
}

MasterPage* Workspace::showOtherMaster() {
    return static_cast<MasterPage*>(showPage("master", [this] {
        auto* page = new MasterPage(document_, online_);
        connect(page, &MasterPage::uploaded, this, [this](const core::FoundBus& bus) { showScan()->showFound(bus); });
        return page;
    }));
}

DrivePage* Workspace::showDrive() {
    return showOnce<DrivePage>(document_, online_);
}

InstrumentPage* Workspace::showInstrument() {
    return showOnce<InstrumentPage>(document_, online_);
}

RecordsPage* Workspace::showRecords() {
    return showOnce<RecordsPage>(document_, online_);
}

DevicePage* Workspace::showOwnStation() {
    return showOnce<DevicePage>(online_);
}

void Workspace::showManagement(std::optional<int> address) {
    showOnce<ManagementPage>(document_, online_)
        ->showStation(address >= 0 && address <= kFactoryAddress.value() ? address : std::nullopt);
}

void Workspace::showLiveList() {
    showPage("live", [this] {
        auto* page = new LiveListPage(document_, online_);
        connect(page, &LiveListPage::diagnosisRequested, this, [this](int address) { showDiagnosis(address); });
        return page;
    });
}

void Workspace::showDiagnosis(int address) {
    if (address < 0 || address > kFactoryAddress.value()) {
        return;
    }
    showPage("diagnosis:" + QString::number(address),
             [&] { return new DiagnosisPage(document_, online_, Address(address)); });
}

void Workspace::reveal(const core::Finding& finding) {
    const core::Project& project = document_.project();
    const core::Station* station = finding.station ? project.at(*finding.station) : nullptr;
    if (finding.stationId && (finding.key == "io_address" || finding.key == "signals")) {
        showAddresses()->showModule(*finding.stationId, finding.slot);
    } else if (finding.stationId || station) {
        showStation(finding.stationId ? *finding.stationId : station->id, finding.key,
                    finding.slot ? finding.slot : std::max(finding.cref, finding.index));
    } else {
        showBus();
        pages_.at("bus")->reveal(finding.key, std::nullopt);
    }
}

} // namespace bw::ui
