#include "core/report/acceptance.h"

#include "core/base/text.h"
#include "core/dp/live_list_scan.h"
#include "core/dp/scan.h"
#include "core/monitor/conclusions.h"
#include "core/monitor/monitor.h"
#include "core/monitor/picture.h"
#include "core/session/connection.h"

namespace bw::core {
namespace {

Task<Result<>> listenAndCount(Online online, std::chrono::milliseconds time, Acceptance& acceptance) {
    const std::shared_ptr<Monitor> monitor = Monitor::create({}).value();
    auto counting = monitor->listen(online, time);
    auto heard = co_await listenToBus(online, time);
    const auto counted = co_await counting;

    if (!heard || !counted || online.stop.stop_requested()) {
        co_return online.link.interruption();
    }
    const Monitor::News news = monitor->take();
    acceptance.list = std::move(*heard);
    acceptance.statistics = news.statistics;
    if (news.statistics.telegrams == 0) {
        acceptance.notMeasured << tr("Counters and cycle times: no master was running.");
    } else {
        const Project names = namesFor(acceptance.list, online.project());
        acceptance.traffic = explainTraffic(news.statistics, &names);
        append(acceptance.traffic, news.findings());
    }
    co_return {};
}

void concludeFromListening(Acceptance& acceptance, const Project& project) {
    acceptance.comparison = compare(acceptance.list, project);
    QStringList unknown;
    for (const Station* station : project.byAddress()) {
        const LiveStation* heard = acceptance.list.at(station->address);
        if (station->isDpSlave() && heard && !heard->diagnosis) {
            unknown << toText(station->address);
        }
    }
    if (!unknown.isEmpty()) {
        acceptance.notMeasured << compose(
            tr("The ident numbers and standing faults of these stations, as no diagnosis of theirs went by: %1."),
            unknown.join(", "));
    }
}

/// Adds what the live views show too: faults that were heard of before the count, or that the stations have told us.
void addRestOfPicture(Acceptance& acceptance, const Project& project) {
    Findings all = acceptance.findings();
    const auto before = std::ssize(all);
    addUntold(all, findingsOf(&acceptance.list, nullptr, &project, Plan::HeldTo));
    acceptance.traffic.insert(acceptance.traffic.end(), all.begin() + before, all.end());
    acceptance.announced = acceptance.list.traffic->announced;
    if (!acceptance.announced) {
        acceptance.notMeasured << tr(
            "The plant's bus parameters, as no master has broadcast them. This report lists those of the project.");
    }
}

} // namespace

Findings Acceptance::findings() const {
    Findings all = traffic;
    addUntold(all, comparison);
    return all;
}

Task<Result<Acceptance>> examineBus(Online online, QString port, std::chrono::milliseconds time) {
    Acceptance acceptance{QDateTime::currentDateTime(), std::move(port), online.link.master().parameters().rate};
    if (acceptance.port.startsWith(kSimulatedPrefix)) {
        acceptance.notMeasured << tr("Anything real: this bus was simulated.");
    }
    acceptance.notMeasured
        << tr("Signal levels, edges and reflections. A serial adapter sees bytes only; these need an oscilloscope or a "
              "bus tester.")
        << tr("Cable lengths, terminators, shields and their bonding.")
        << tr("The parameters inside the slaves, which cannot be read back, and the stations' CRLs.");
    BW_CO_TRY(co_await listenAndCount(online, time, acceptance));
    const auto asked = co_await scanBus(online);
    if (online.stop.stop_requested()) {
        co_return online.link.interruption();
    }
    if (!asked) {
        acceptance.notMeasured << compose(
            tr("The modules, and stations that no master talks to, as Buswright could only listen. %1"),
            asked.error().message);
        concludeFromListening(acceptance, *online.project());
        addRestOfPicture(acceptance, *online.project());
        co_return acceptance;
    }
    acceptance.list = *asked;
    BW_CO_TRY_VALUE(const auto compared, co_await compareDownToSlots(online, *asked));
    acceptance.comparison = compared;
    addRestOfPicture(acceptance, *online.project());
    if (const Station* hidden = online.planned(online.link.address())) {
        acceptance.notMeasured << compose(tr("%1, as Buswright itself had that address."), hidden->label());
    }
    co_return acceptance;
}

} // namespace bw::core
