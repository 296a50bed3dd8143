#include "ui/monitor/traffic_page.h"

#include "core/base/text.h"
#include "core/monitor/capture_file.h"
#include "core/monitor/conclusions.h"
#include "core/recover/from_traffic.h"
#include "database/gsd_library.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/monitor/findings_pane.h"
#include "ui/monitor/statistics_pane.h"
#include "ui/monitor/telegram_pane.h"
#include "ui/monitor/telegram_table.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QDir>
#include <QPushButton>
#include <QTabWidget>

namespace bw::ui {
namespace {

using core::compose;

enum Tab : int { Telegrams, Statistics, Findings };

} // namespace

TrafficPage::TrafficPage(const Document& document)
    : document_(document),
      status_(mutedLabel()),
      usesProject_(new QCheckBox(tr("Use the project"))),
      tabs_(new QTabWidget),
      telegrams_(new TelegramPane(traffic_)),
      statistics_(new StatisticsPane),
      conclusions_(new FindingsPane) {
    usesProject_->setChecked(true);
    usesProject_->setToolTip(tr("For names, GSD texts and modules. Switch it off if this is another bus."));
    QPushButton* saving = makeButton("saveCapture", tr("Save…"), this, [this] { save(); });
    saving->setToolTip(tr("The telegrams that the filter lets through, as pcap"));
    QPushButton* recovering = makeButton("recoverProject", tr("Recover a project"), this,
                                         [this] { emit projectWanted(core::foundIn(traffic_.statistics)); });
    recovering->setToolTip(tr("Stations, modules and parameters, as far as the traffic shows them"));
    needTraffic_ = {saving, recovering};
    controls_ = lineOf({status_, usesProject_, saving, recovering}, status_);
    tabs_->setDocumentMode(true);
    tabs_->addTab(telegrams_, tr("Telegrams"));
    tabs_->addTab(statistics_, tr("Statistics"));
    tabs_->addTab(scrolling(conclusions_), tr("Findings"));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 0);
    layout->setSpacing(2);
    layout->addLayout(controls_);
    layout->addWidget(tabs_, 1);
    setFocusProxy(telegrams_);

    connect(conclusions_, &FindingsPane::telegramChosen, this, &TrafficPage::showTelegram);
    connect(&document_, &Document::changed, this, &TrafficPage::findNames);
    connect(usesProject_, &QCheckBox::toggled, this, &TrafficPage::findNames);
    connect(tabs_, &QTabWidget::currentChanged, this, &TrafficPage::conclude);
    findNames();
    conclude();
}

void TrafficPage::addControls(const QList<QWidget*>& controls) {
    for (int position = 0; QWidget * control : controls) {
        controls_->insertWidget(position++, control);
    }
}

void TrafficPage::tell(const QString& text) {
    status_->setText(text);
}

void TrafficPage::restart(bool follows) {
    telegrams_->table().restart(follows);
}

void TrafficPage::showTraffic(const core::Findings& remarks) {
    remarks_ = remarks;
    std::vector<Bytes> startUps;
    for (const capture::StationRecord& station : traffic_.statistics.stations) {
        startUps.insert(startUps.end(),
                        {station.parameters.data, station.configuration.data, station.actualConfiguration.data,
                         station.diagnosis ? Bytes{station.diagnosis.data[4], station.diagnosis.data[5]} : Bytes()});
    }
    if (std::exchange(startUps_, startUps) != startUps) {
        findNames();
    }
    telegrams_->table().refresh();
    conclude();
}

void TrafficPage::findNames() {
    inBackground(
        this,
        [statistics = traffic_.statistics,
         project = usesProject_->isChecked() ? document_.project() : core::Project()] {
            return database::GsdLibrary().namesFor(statistics, project).value_or(project);
        },
        [this, number = ++nameLookups_](const core::Project& names) {
            if (number == nameLookups_) {
                traffic_.names = std::make_unique<core::Dissector>(names);
                telegrams_->table().refresh();
                telegrams_->showFields();
                conclude();
            }
        });
}

void TrafficPage::conclude() {
    const bool hasTraffic = traffic_.statistics.telegrams > 0;
    core::Findings findings =
        hasTraffic ? core::explainTraffic(traffic_.statistics, &traffic_.names->project()) : core::Findings();
    core::append(findings, remarks_);
    const QString allWell = hasTraffic ? tr("Nothing is wrong in this traffic.") : tr("No telegram has been heard.");
    conclusions_->setFindings(
        findings, QStringList{findings.empty() ? allWell : QString(), core::undiagnosedText(traffic_.statistics)}
                      .join(' ')
                      .trimmed());
    tabs_->setTabText(Findings, findings.empty() ? tr("Findings") : compose(tr("Findings (%1)"), findings.size()));
    if (tabs_->currentIndex() == Statistics) {
        statistics_->showTraffic(traffic_);
    }
    for (QWidget* control : needTraffic_) {
        control->setEnabled(hasTraffic);
    }
    if (std::exchange(findings_, findings) != findings) {
        emit problemsChanged();
    }
}

void TrafficPage::showProblem(const core::Finding& finding) {
    if (finding.telegrams.empty()) {
        tabs_->setCurrentIndex(Findings);
    } else {
        showTelegram(finding.telegrams.back());
    }
}

void TrafficPage::showTelegram(std::int64_t number) {
    const int before = tabs_->currentIndex();
    tabs_->setCurrentIndex(Telegrams);
    if (!telegrams_->showNumber(number)) {
        tabs_->setCurrentIndex(before);
        tell(compose(tr("Telegram %1 is not in memory. The last of a finding's is the newest."), number));
    }
}

void TrafficPage::save() {
    chooseFiles(
        this, {FileRequest::Mode::Save, tr("Save the telegrams"), tr("Captures (*.pcap)"), "capture.pcap"},
        [this](const QStringList& paths) {
            const QString& path = paths.front();
            tell(tr("Saving…"));
            inBackground(
                this,
                [path, store = traffic_.telegrams, filter = telegrams_->filter()] {
                    return core::writeCapture(path, store, filter);
                },
                [this, path](const core::Result<std::int64_t>& count) {
                    tell(count ? compose(tr("Wrote %1 telegrams to %2."), *count, QDir::toNativeSeparators(path)) +
                                     ' ' + core::wiresharkText()
                               : count.error().message);
                });
        });
}

} // namespace bw::ui
