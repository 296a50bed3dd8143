#include "ui/monitor/traffic_page.h"

#include "core/base/text.h"
#include "core/captures/capture_file.h"
#include "core/captures/signal_changes.h"
#include "core/diagnosis/findings.h"
#include "core/diagnosis/names.h"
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
    QPushButton* exporting = makeButton("saveSignals", tr("Signals…"), this, [this] { saveSignals(); });
    exporting->setToolTip(tr("Each change of a signal's value, with its time, as CSV"));
    needTraffic_ = {saving, exporting, recovering};
    controls_ = lineOf({status_, usesProject_, saving, exporting, recovering}, status_);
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
    const std::vector<Bytes> startUps = core::identitiesIn(traffic_.statistics);
    if (std::exchange(startUps_, startUps) != startUps) {
        findNames();
    }
    telegrams_->table().refresh();
    conclude();
}

core::Project TrafficPage::plan() const {
    return usesProject_->isChecked() ? document_.project() : core::Project();
}

void TrafficPage::findNames() {
    inBackground(
        this,
        [statistics = traffic_.statistics, project = plan()] {
            return database::GsdLibrary().namesFor(statistics, project).value_or(project);
        },
        [this, number = ++nameLookups_](const core::Project& names) {
            if (number == nameLookups_) {
                traffic_.names = std::make_unique<core::Dissector>(names);
                telegrams_->table().refresh();
                telegrams_->showFields();
                onNamesFound();
                conclude();
            }
        });
}

void TrafficPage::conclude() {
    const bool hasTraffic = traffic_.statistics.telegrams > 0;
    core::Findings findings = traffic_.faults
                                  ? findingsOf(*traffic_.faults, core::Scope::Traffic, &traffic_.names->project())
                                  : core::Findings();
    core::append(findings, remarks_);
    QString allWell = traffic_.faults ? tr("Nothing is wrong in this traffic.") : tr("Looking for faults…");
    if (!hasTraffic) {
        allWell = tr("No telegram has been heard.");
    }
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

void TrafficPage::showTime(capture::Time time) {
    const capture::Store& all = traffic_.telegrams;
    if (all.empty()) {
        return;
    }
    std::int64_t position = all.begin();
    while (position + 1 < all.end() && all.at(position).time < time) {
        ++position;
    }
    showTelegram(all.at(position).number);
}

void TrafficPage::showTelegram(std::int64_t number) {
    const int before = tabs_->currentIndex();
    tabs_->setCurrentIndex(Telegrams);
    if (!telegrams_->showNumber(number)) {
        tabs_->setCurrentIndex(before);
        tell(compose(tr("Telegram %1 is not in memory. The last of a finding's is the newest."), number));
    }
}

void TrafficPage::saveSignals() {
    const auto write = [statistics = traffic_.statistics, store = traffic_.telegrams,
                        names = traffic_.names->project()](const QString& path) -> core::Result<QString> {
        BW_TRY_VALUE(auto changes, core::SignalChanges::of(statistics, names, {}));
        for (std::int64_t position = store.begin(); position < store.end(); ++position) {
            changes.note(store.at(position));
        }
        BW_TRY(changes.check());
        BW_TRY(changes.writeCsv(path));
        QStringList told{compose(tr("Wrote %1 changes to %2."), changes.size(), QDir::toNativeSeparators(path))};
        std::ranges::transform(changes.findings(), std::back_inserter(told), &core::Finding::message);
        return told.join(' ');
    };
    chooseFiles(this, {FileRequest::Mode::Save, tr("Save the changes of the signals"), "CSV (*.csv)", "signals.csv"},
                [this, write](const QStringList& paths) {
                    tell(tr("Saving…"));
                    inBackground(
                        this, [=] { return write(paths.front()); },
                        [this](const core::Result<QString>& told) { tell(told ? *told : told.error().message); });
                });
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
