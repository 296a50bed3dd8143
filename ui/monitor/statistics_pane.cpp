#include "ui/monitor/statistics_pane.h"

#include "core/base/text.h"
#include "core/monitor/statistics_text.h"
#include "ui/common/parts.h"
#include "ui/common/row_model.h"
#include "ui/common/trend.h"
#include "ui/common/widgets.h"

#include <QBoxLayout>
#include <QTreeView>

namespace bw::ui {

using core::compose;

StatisticsPane::StatisticsPane()
    : bus_(textLabel()),
      stations_(new RowModel(core::stationRows({}, nullptr).front(), this)),
      conversations_(new RowModel(core::conversationRows({}).front(), this)),
      conversationView_(makeList(conversations_, "conversations", tr("Connections outside DP"))),
      cycle_(new Trend),
      errors_(new Trend) {
    QStringList meanings{{},
                         {},
                         {},
                         tr("It stopped answering during data exchange"),
                         tr("A master tried to make first contact"),
                         tr("A request was sent again"),
                         tr("Its answer was damaged"),
                         tr("It answered RS, RR or UE"),
                         {},
                         {},
                         tr("From the end of a request to the start of its answer. It needs exact time stamps.")};
    for (int column = 0; column < meanings.size(); ++column) {
        stations_->horizontalHeaderItem(column)->setToolTip(meanings[column]);
    }
    for (Trend* plot : {cycle_, errors_}) {
        plot->setMinimumHeight(fontMetrics().height() * 6);
    }
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(bus_);
    layout->addWidget(makeList(stations_, "counters", tr("Stations and their counters")), 3);
    layout->addWidget(conversationView_, 1);
    conversationView_->hide();
    layout->addLayout(lineOf({cycle_, errors_}), 1);
}

void StatisticsPane::showTraffic(const Traffic& traffic) {
    const capture::Statistics& statistics = traffic.statistics;
    QStringList facts;
    std::ranges::transform(core::busRows(statistics), std::back_inserter(facts),
                           [](const QStringList& row) { return row.join(": ").replace(' ', QChar::Nbsp); });
    bus_->setText(facts.join("     "));
    stations_->setTable(core::stationRows(statistics, &traffic.names->project()));

    conversations_->setTable(core::conversationRows(statistics));
    conversationView_->setVisible(!statistics.conversations.empty());

    Trend::Samples cycles;
    Trend::Samples errors;
    core::Instant time = statistics.first.value_or(core::Instant());
    for (const auto& slice : statistics.timeline.slices) {
        const std::chrono::duration<double, std::milli> mean =
            std::chrono::round<std::chrono::microseconds>(slice.cycle.mean());
        // A slice may be shorter than a cycle. It then repeats the previous value.
        const auto before = cycles.empty() ? std::nullopt : cycles.back().value;
        cycles.emplace_back(time, slice.cycle.count > 0 ? mean.count() : before);
        errors.emplace_back(time, slice.errors);
        time += statistics.timeline.width;
    }
    const std::chrono::duration<double, std::milli> width = statistics.timeline.width;
    cycle_->setSamples(tr("Cycle time in ms"), std::move(cycles));
    errors_->setSamples(compose(tr("Errors in each %1"), core::millisecondsText(width.count())), std::move(errors));
    cycle_->setVisible(statistics.isTimed);
    errors_->setVisible(statistics.isTimed);
}

} // namespace bw::ui
