#include "ui/commissioning/device_page.h"

#include "core/session/adapter_test.h"
#include "ui/commissioning/hardware_check_pane.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/online/job_bar.h"
#include "ui/online/online_controller.h"

#include <QGridLayout>
#include <QPushButton>
#include <QTabWidget>
#include <QTreeView>

namespace bw::ui {

DevicePage::DevicePage(OnlineController& online)
    : online_(online),
      job_(online, this),
      tabs_(new QTabWidget),
      lamps_(new RowModel({tr("Lamp"), tr("Lit"), tr("Meaning")}, this)),
      values_(new RowModel({tr("In use"), tr("Value")}, this)),
      services_(new RowModel(core::DeviceState().serviceRows().front(), this)),
      facts_(new RowModel({tr("Measured"), tr("Result")}, this)),
      rates_(new RowModel(core::AdapterReport().rateRows().front(), this)) {
    setWindowTitle(tr("Own station"));
    setWindowIcon(icon("own"));
    setFocusProxy(tabs_);
    tabs_->addTab(makeStateTab(), tr("Device diagnostics"));
    tabs_->addTab(makeTestTab(), tr("Adapter test"));
    tabs_->addTab(new HardwareCheckPane(online_, job_), tr("Hardware check"));
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(tabs_, 1);
    layout->addWidget(new JobBar(job_));
    connect(&online_, &OnlineController::stateChanged, this, &DevicePage::refresh);
    refresh();
}

QWidget* DevicePage::makeStateTab() {
    auto* tab = new QWidget;
    auto* grid = new QGridLayout(tab);
    QTreeView* lamps = makeList(lamps_, "lamps", tr("Lamps"));
    lamps->setFixedHeight(fontMetrics().height() * 8);
    grid->addWidget(lamps, 0, 0, 1, 2);
    grid->addWidget(makeList(values_, "deviceValues", tr("Bus parameters in use")), 1, 0);
    grid->addWidget(makeList(services_, "serviceCounters", tr("Counters of the services")), 1, 1);
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(1, 3);
    return tab;
}

QWidget* DevicePage::makeTestTab() {
    auto* tab = new QWidget;
    QPushButton* start = makeButton("testAdapter", tr("Test the adapter"), this, [this] { test(); });
    QLabel* what =
        mutedLabel(tr("It enters the token ring, and asks one station for its status 50 times. That changes nothing."));
    QTreeView* facts = makeList(facts_, "adapterFacts", tr("What was measured"));
    facts->setFixedHeight(fontMetrics().height() * 8);
    auto* layout = new QVBoxLayout(tab);
    layout->addLayout(lineOf({start, what}, what));
    layout->addWidget(facts);
    layout->addWidget(makeList(rates_, "adapterRates", tr("Rates")), 1);
    connect(&job_, &Job::changed, this, [this, start] { start->setEnabled(job_.canRun()); });
    start->setEnabled(job_.canRun());
    return tab;
}

void DevicePage::showAdapterTest() {
    tabs_->setCurrentIndex(1);
}

void DevicePage::showHardwareCheck() {
    tabs_->setCurrentIndex(2);
}

QString DevicePage::helpTopic() const {
    return tabs_->currentIndex() == 2 ? "real-hardware.md" : "dp.md#our-own-station";
}

void DevicePage::test() {
    job_.run<core::AdapterReport>([](const core::Online& online) { return measureAdapter(online, std::nullopt); },
                                  [this](const core::AdapterReport& report) {
                                      facts_->setTable(report.factRows(), 0);
                                      rates_->setTable(report.rateRows());
                                      const core::Findings findings = report.findings();
                                      return findings.empty() ? noteOf(tr("The adapter works.")) : findings;
                                  });
}

void DevicePage::refresh() {
    using Light = core::DeviceState::Light;
    const core::DeviceState device = online_.device();
    std::vector<Row> lamps;
    std::vector<Row> values;
    if (online_.isOpen()) {
        const std::array lights{tr("off"), tr("flashing"), tr("on")};
        for (const auto& [key, title, light, meaning] : device.lamps()) {
            const Tone lit = QLatin1StringView(key) == "error" ? Tone::Bad : Tone::Good;
            lamps.push_back(
                {key,
                 {title, lights.at(static_cast<std::size_t>(light)), meaning},
                 light == Light::Off ? icon("quiet", Tone::Muted) : icon(light == Light::On ? "lamp" : "pulse", lit)});
        }
        std::ranges::transform(device.values(), std::back_inserter(values),
                               [](const auto& value) { return Row{value.key, {value.title, value.text}}; });
    }
    lamps_->setRows(lamps);
    values_->setRows(values);
    services_->setTable(device.serviceRows());
}

} // namespace bw::ui
