#include "ui/logbook/logbook_page.h"

#include "core/report/shift_report.h"
#include "database/logbook.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDateTimeEdit>
#include <QDir>
#include <QHeaderView>
#include <QPushButton>
#include <QSpinBox>
#include <QSplitter>
#include <QTreeView>

namespace bw::ui {
namespace {

using namespace std::chrono_literals;

constexpr int kChosenPeriod = -1;

} // namespace

LogbookPage::LogbookPage(OnlineController& online)
    : keeper_(online),
      state_(mutedLabel()),
      period_(new QComboBox),
      since_(new QDateTimeEdit),
      until_(new QDateTimeEdit),
      timeline_(new Timeline),
      model_(new IncidentModel(this)),
      list_(makeList(model_, "incidents", tr("Incidents"))),
      details_(new MessageList) {
    setWindowTitle(tr("Logbook"));
    setWindowIcon(icon("log"));
    setFocusProxy(list_);
    list_->header()->setSectionResizeMode(QHeaderView::Interactive);
    for (int column = 0; const int digits : {9, 23, 21, 10}) {
        list_->header()->resizeSection(column++, fontMetrics().horizontalAdvance('0') * digits);
    }
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(scrolling(timeline_));
    splitter->addWidget(list_);
    splitter->setSizes({120, 200});
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(4);
    layout->addLayout(makeFileBar());
    layout->addLayout(makePeriodBar());
    layout->addWidget(splitter, 1);
    layout->addWidget(details_);

    connect(list_->selectionModel(), &QItemSelectionModel::currentChanged, this, &LogbookPage::showCurrent);
    connect(list_, &QTreeView::activated, this, &LogbookPage::showTelegrams);
    connect(timeline_, &Timeline::chosen, this, [this](std::size_t index) {
        list_->setCurrentIndex(model_->index(static_cast<int>(model_->flipped(index)), 0));
    });
    connect(timeline_, &Timeline::periodChosen, this, [this](core::Instant from, core::Instant until) {
        showPeriod(from, until);
        period_->setCurrentIndex(period_->findData(kChosenPeriod));
        load();
    });
    connect(&keeper_, &LogKeeper::changed, this, &LogbookPage::showState);
    // Another program may be writing it.
    auto* watch = new QTimer(this);
    watch->start(500ms);
    connect(watch, &QTimer::timeout, this, [this] {
        if (isVisible() && QFileInfo(path_).lastModified() != loadedVersion_) {
            load();
        }
    });
    showIncidents(std::make_shared<std::vector<core::Incident>>(), {});
}

QLayout* LogbookPage::makeFileBar() {
    keeping_ = makeButton("keepLogbook", {}, this, [this] {
        if (keeper_.isKeeping()) {
            keeper_.stop();
            return;
        }
        chooseFiles(this,
                    {FileRequest::Mode::Append, tr("Keep a logbook in this file"), logbookFilter(),
                     path_.isEmpty() ? "line.bwl" : QFileInfo(path_).fileName()},
                    [this](const QStringList& paths) { keep(paths.front()); });
    });
    opening_ = makeButton("openLogbook", tr("Open…"), this, [this] {
        chooseFiles(this, {FileRequest::Mode::Open, tr("Open a logbook"), logbookFilter()},
                    [this](const QStringList& paths) { open(paths.front()); });
    });
    megabytes_ = numberBox(tr(" MB"));
    megabytes_->setRange(1, 1'000'000);
    megabytes_->setValue(database::Logbook::kUsualMegabytes);
    connect(megabytes_, &QSpinBox::valueChanged, this, [this] { isSizeChosen_ = true; });
    return lineOf({keeping_, buddyLabel(tr("At most"), megabytes_), megabytes_, state_, opening_}, state_);
}

QLayout* LogbookPage::makePeriodBar() {
    period_->setObjectName("period");
    period_->setAccessibleName(tr("Period"));
    for (const auto& [title, hours] : {std::pair(tr("All"), 0),
                                       {tr("The last 8 hours"), 8},
                                       {tr("The last 24 hours"), 24},
                                       {tr("The last 7 days"), 7 * 24},
                                       {tr("From … to …"), kChosenPeriod}}) {
        period_->addItem(title, hours);
    }
    connect(period_, &QComboBox::activated, this, &LogbookPage::load);
    for (const auto& [edit, name] : {std::pair(since_, tr("From")), {until_, tr("Until")}}) {
        edit->setAccessibleName(name);
        edit->setDisplayFormat("yyyy-MM-dd HH:mm:ss");
        connect(edit, &QDateTimeEdit::editingFinished, this, [this] {
            // A time in the hour that comes twice stays what it was, unless it was edited.
            for (const auto& [box, time] : {std::pair(since_, &chosen_.since), {until_, &chosen_.until}}) {
                if (box->text() != core::dateTimeOf(time->value_or(core::Instant())).toString(box->displayFormat())) {
                    *time = core::instantOf(box->dateTime());
                }
            }
            load();
        });
    }
    telegrams_ = makeButton("showIncidentTelegrams", tr("Show its telegrams"), this, [this] { showTelegrams(); });
    report_ = makeButton("shiftReport", tr("Shift report…"), this, [this] { saveReport(); });
    return lineOf({period_, since_, until_, nullptr, telegrams_, report_});
}

void LogbookPage::open(const QString& path) {
    if (keeper_.isKeeping() && path != path_) {
        emit failed(core::compose(tr("%1 is being kept. Stop that before you open another logbook."),
                                  QFileInfo(path_).fileName()));
        return;
    }
    path_ = path;
    load();
    inBackground(
        this, [path] { return database::Logbook(path).megabytes(); },
        [this](const core::Result<int>& size) {
            megabytes_->setValue(size.value_or(megabytes_->value()));
            isSizeChosen_ = false;
        });
}

void LogbookPage::whenSaved(const std::function<void()>& next) {
    if (!keeper_.isKeeping()) {
        next();
        return;
    }
    confirm(this, tr("The logbook is being kept. If you go on, no more incidents are written."), tr("Stop the logbook"),
            [this, next] {
                keeper_.stop();
                next();
            });
}

void LogbookPage::keep(const QString& path) {
    inBackground(
        this,
        [path, size = isSizeChosen_ ? std::optional(megabytes_->value()) : std::nullopt] {
            return database::Logbook(path).openForWriting(size);
        },
        [this, path](const core::Result<core::LogSink>& log) {
            if (!log) {
                emit failed(log.error().message);
                return;
            }
            open(path);
            keeper_.start(*log);
        });
}

core::IncidentFilter LogbookPage::filter() const {
    const int hours = period_->currentData().toInt();
    if (hours == kChosenPeriod) {
        return chosen_;
    }
    const core::Instant now = core::presentInstant();
    return hours == 0 ? core::IncidentFilter()
                      : core::IncidentFilter{.since = now - std::chrono::hours(hours), .until = now};
}

void LogbookPage::showPeriod(core::Instant from, core::Instant until) {
    chosen_ = {.since = std::chrono::floor<std::chrono::seconds>(from),
               .until = std::chrono::ceil<std::chrono::seconds>(until)};
    since_->setDateTime(core::dateTimeOf(*chosen_.since));
    until_->setDateTime(core::dateTimeOf(*chosen_.until));
}

void LogbookPage::load() {
    isStale_ = isLoading_;
    if (path_.isEmpty() || std::exchange(isLoading_, true)) {
        return;
    }
    loadedVersion_ = QFileInfo(path_).lastModified();
    inBackground(
        this,
        [path = path_, chosen = filter()]() -> core::Result<Timeline::Incidents> {
            BW_TRY_VALUE(auto read, database::Logbook(path).incidents(chosen));
            return std::make_shared<const std::vector<core::Incident>>(std::move(read));
        },
        [this, chosen = filter()](const core::Result<Timeline::Incidents>& incidents) {
            isLoading_ = false;
            if (isStale_) {
                load();
            } else if (incidents) {
                showIncidents(*incidents, chosen);
            } else {
                emit failed(incidents.error().message);
            }
        });
}

void LogbookPage::showIncidents(const Timeline::Incidents& incidents, const core::IncidentFilter& filter) {
    if (!incidents_ || *incidents_ != *incidents) {
        const std::int64_t chosen = current() ? current()->id : 0;
        model_->setIncidents(incidents_ = incidents);
        if (const auto again = std::ranges::find(*incidents, chosen, &core::Incident::id); again != incidents->end()) {
            list_->setCurrentIndex(model_->index(static_cast<int>(incidents->end() - again) - 1, 0));
        }
    }
    auto [from, until] = periodOf(*incidents, filter);
    until = keeper_.isKeeping() && !filter.until ? std::max(until, core::presentInstant()) : until;
    timeline_->showIncidents(incidents_, from, until);
    if (period_->currentData() != kChosenPeriod) {
        showPeriod(from, until);
    }
    showCurrent();
}

const core::Incident* LogbookPage::current() const {
    return list_->currentIndex().isValid() ? &incidents_->at(model_->flipped(list_->currentIndex().row())) : nullptr;
}

void LogbookPage::showCurrent() {
    timeline_->setCurrent(current() ? std::optional<std::size_t>(current() - incidents_->data()) : std::nullopt);
    details_->setFindings(current() ? core::Findings{current()->finding} : core::Findings());
    showState();
}

void LogbookPage::showState() {
    keeping_->setText(keeper_.isKeeping() ? tr("Stop the logbook") : tr("Keep a logbook…"));
    for (QWidget* control : std::initializer_list<QWidget*>{opening_, megabytes_}) {
        control->setEnabled(!keeper_.isKeeping());
    }
    for (QWidget* edit : {since_, until_}) {
        edit->setEnabled(period_->currentData() == kChosenPeriod);
    }
    telegrams_->setEnabled(current() != nullptr);
    report_->setEnabled(!path_.isEmpty());
    const QString count = core::counted(std::ssize(*incidents_), tr("%1 incident."), tr("%1 incidents."));
    state_->setText(path_.isEmpty()
                        ? tr("A logbook notes every fault on the bus, with its time and its telegrams.")
                        : core::compose("%1: %2 %3", QFileInfo(path_).fileName(), count, keeper_.stateText()));
}

void LogbookPage::showTelegrams() {
    if (!current()) {
        return;
    }
    const QString target =
        excerpts_.filePath(core::compose("%1-%2.pcap", QFileInfo(path_).completeBaseName(), current()->id));
    inBackground(
        this, [target, path = path_, id = current()->id] { return database::Logbook(path).writeTelegrams(id, target); },
        [this, target, came = current()->history().came()](const core::Result<std::int64_t>& written) {
            if (written) {
                emit captureWanted(target, came);
            } else {
                emit failed(written.error().message);
            }
        });
}

void LogbookPage::saveReport() {
    chooseFiles(this,
                {FileRequest::Mode::Save, tr("Save the shift report"), "PDF (*.pdf);;HTML (*.html);;CSV (*.csv)",
                 tr("shift") + ".pdf"},
                [this](const QStringList& paths) {
                    inBackground(
                        this,
                        [paths, logbook = path_, incidents = incidents_, chosen = filter()] {
                            return writeShiftReport(logbook, *incidents, chosen, paths.front());
                        },
                        [this, paths](const core::Result<>& written) {
                            details_->setFindings(
                                written
                                    ? noteOf(core::compose(tr("Wrote %1."), QDir::toNativeSeparators(paths.front())))
                                    : findingsOf(written.error()));
                        });
                });
}

} // namespace bw::ui
