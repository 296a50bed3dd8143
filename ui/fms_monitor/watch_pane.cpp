#include "ui/fms_monitor/watch_pane.h"

#include "core/base/text.h"
#include "core/fms/watch.h"
#include "core/model/fms_values.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QGridLayout>
#include <QPushButton>
#include <QSpinBox>
#include <QTreeView>

namespace bw::ui {

WatchPane::WatchPane(FmsMonitor& monitor)
    : monitor_(monitor),
      model_(new RowModel({tr("CREF"), tr("Index"), tr("Name"), tr("Value")}, this)),
      table_(new QTreeView),
      trend_(new Trend) {
    setUpList(*table_, model_, tr("Watched objects"));
    table_->setObjectName("watched");
    QSpinBox* interval = numberBox(tr(" ms"));
    interval->setObjectName("watchInterval");
    interval->setRange(20, 600'000);
    interval->setValue(static_cast<int>(interval_.count()));
    auto* remove = new QPushButton(tr("Remove"));
    remove->setObjectName("unwatch");
    remove->setEnabled(false);

    auto* controls = new QHBoxLayout;
    controls->addWidget(buddyLabel(tr("Read every"), interval));
    controls->addWidget(interval);
    controls->addWidget(remove);
    controls->addWidget(mutedLabel(tr("Add objects with \"Watch\" on the first tab.")), 1);
    auto* grid = new QGridLayout(this);
    grid->addWidget(table_, 0, 0);
    grid->addWidget(trend_, 0, 1);
    grid->addLayout(controls, 1, 0, 1, 2);
    grid->setColumnStretch(0, 3);
    grid->setColumnStretch(1, 2);

    connect(interval, &QSpinBox::valueChanged, this, [this](int milliseconds) {
        interval_ = std::chrono::milliseconds(milliseconds);
        for (auto& [number, watched] : watched_) {
            watched.job.reset();
        }
        updateWatches();
    });
    connect(&monitor_, &FmsMonitor::changed, this, &WatchPane::updateWatches);
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            [this, remove](const QModelIndex& current) {
                remove->setEnabled(current.isValid());
                showTrend();
            });
    connect(remove, &QPushButton::clicked, this, [this] {
        watched_.erase(selected());
        refresh();
    });
}

void WatchPane::add(const core::FmsTarget& target, const QString& name) {
    watched_.emplace(++count_, Watched{target, name});
    refresh();
    table_->setCurrentIndex(model_->index(model_->rowCount() - 1, 0));
    updateWatches();
}

void WatchPane::updateWatches() {
    for (auto& [number, watched] : watched_) {
        if (!monitor_.isReady()) {
            watched.job.reset();
        } else if (!watched.job) {
            watched.job = std::make_unique<Job>(monitor_.job().online());
            const auto show = [this, &watched](const core::FmsWatch::Reading& reading) {
                take(watched, reading.value);
                refresh();
            };
            const core::FmsWatch watch({.targets = {watched.target},
                                        .interval = interval_,
                                        .readings = watched.job->feed<core::FmsWatch::Reading>(show, Trend::kLength)});
            watched.job->start<core::FmsWatch::Summary>(
                watch.beside(), [](const auto& /*ended*/) {}, core::Pace::RealTime);
        }
    }
}

void WatchPane::take(Watched& watched, const core::Result<core::FmsReading>& reading) {
    const bool typed = reading && !reading->values.isEmpty();

    watched.failed = !reading;
    if (typed) {
        watched.value = core::joinValues(reading->values);

    } else {
        watched.value = reading ? core::toText(reading->data) : reading.error().message;
    }
    Trend::addNow(watched.samples,
                  typed ? core::numberIn(reading->layout.front().type, reading->values.front()) : std::nullopt);
}

int WatchPane::selected() const {
    return RowModel::payloadOf(table_->currentIndex()).toInt();
}

void WatchPane::refresh() {
    std::vector<Row> rows;
    rows.reserve(watched_.size());
    for (const auto& [number, watched] : watched_) {
        rows.push_back({core::toText(number),
                        {core::toText(watched.target.cref), watched.target.text(), watched.name, watched.value},
                        watched.failed ? iconOf(core::Severity::Error) : QIcon(),
                        watched.value,
                        number});
    }
    model_->setRows(rows);
    showTrend();
}

void WatchPane::showTrend() {
    const auto found = watched_.find(selected());
    if (found == watched_.end()) {
        trend_->setSamples({}, {});
    } else {
        trend_->setSamples(found->second.target.text() + "  " + found->second.name, found->second.samples);
    }
}

} // namespace bw::ui
