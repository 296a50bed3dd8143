#include "ui/fms_monitor/watch_pane.h"

#include "core/base/text.h"
#include "core/fms/values.h"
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
    interval->setValue(500);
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

    connect(interval, &QSpinBox::valueChanged, &timer_, qOverload<int>(&QTimer::start));
    connect(&timer_, &QTimer::timeout, this, &WatchPane::readAll);
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            [this, remove](const QModelIndex& current) {
                remove->setEnabled(current.isValid());
                showTrend();
            });
    connect(remove, &QPushButton::clicked, this, [this] {
        watched_.erase(selected());
        refresh();
    });
    timer_.start(interval->value());
}

void WatchPane::add(const core::FmsTarget& target, const QString& name) {
    watched_.emplace(++count_, Watched{target, name});
    refresh();
    table_->setCurrentIndex(model_->index(model_->rowCount() - 1, 0));
    readAll();
}

void WatchPane::readAll() {
    for (auto& [number, watched] : watched_) {
        if (!monitor_.isReady() || std::exchange(watched.reading, true)) {
            continue;
        }
        monitor_.run<core::FmsReading>(
            [target = watched.target](const core::Online& online) { return readObject(online, target); }, this,
            [this, number](const core::Result<core::FmsReading>& reading) {
                if (watched_.contains(number)) {
                    take(watched_.at(number), reading);
                    refresh();
                }
            });
    }
}

void WatchPane::take(Watched& watched, const core::Result<core::FmsReading>& reading) {
    const bool typed = reading && !reading->values.isEmpty();
    watched.reading = false;
    watched.failed = !reading;
    if (typed) {
        watched.value = core::joinValues(reading->values);
        watched.target.layout = reading->layout; // so that the partner is not asked for it again
    } else {
        watched.value = reading ? core::toText(reading->data) : reading.error().message;
    }
    watched.samples.push_back(typed ? core::numberIn(reading->layout.front().type, reading->values.front())
                                    : std::nullopt);
    if (watched.samples.size() > Trend::kLength) {
        watched.samples.pop_front();
    }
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
