#include "core/dp/other_masters.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"
#include "core/dp/master_visit.h"

namespace bw::core {
namespace {

Task<Result<Done>> done(Task<Result<Bytes>> service) {
    const auto outcome = co_await service;
    co_return outcome ? Result<Done>() : std::unexpected(outcome.error());
}

template <class T>
Change<T> changeAt(Address master, const QString& effect, MasterVisit::Job<T> job) {
    return {effect,
            [master, job = std::move(job)](const Online& online) { return MasterVisit::run(online, master, job); }};
}

Task<SlaveView> viewOf(Link& link, Address slave, dp::Diagnosis diagnosis) {
    SlaveView view{slave, stateOf(diagnosis)};
    if (view.state == SlaveState::Missing) {
        diagnosis = {}; // the rest is from before it went
        diagnosis.set(dp::Flag::StationNonExistent);
        diagnosis.ident = link.planned(slave) ? link.planned(slave)->ident().value_or(0) : 0;
    }
    std::optional<Bytes> cfg;
    if (refusedItsStart(diagnosis)) {
        const auto read = co_await link.client().read(slave, dp::Service::GetCfg, dp::Client::kPatientTries);
        cfg = read ? std::optional(*read) : std::nullopt;
    }
    if (view.state != SlaveState::Deactivated) {
        view.findings = troublesIn(diagnosis, slave.value(), link.project(), cfg);
    }
    co_return view;
}

Task<Result<MasterReport>> report(MasterVisit& visit) {
    Link& link = visit.online().link;
    const auto status = co_await visit.status();
    if (!status) {
        co_return std::unexpected(status.error());
    }
    const auto exchanging = co_await visit.explained(visit.requester().diagnosis(dp::kDataTransferList));
    const auto troubled = co_await visit.explained(visit.requester().diagnosis(dp::kSystemDiagnostic));
    if (!exchanging || !troubled) {
        co_return std::unexpected(exchanging ? troubled.error() : exchanging.error());
    }
    MasterReport result{*status, dp::decodeSlaveList(*exchanging), dp::decodeSlaveList(*troubled)};
    for (int number = 0; number <= kHighestAssignable.value(); ++number) {
        const Station* planned = link.planned(Address(number));
        if (!result.exchanging[number] && !result.troubled[number] && !(planned && planned->isDpSlave())) {
            continue;
        }
        const auto data = co_await visit.requester().diagnosis(number);
        if (!data && !data.error().is(dp::Refusal::NE)) {
            co_return visit.explain(data.error());
        }
        if (const auto diagnosis = data ? dp::decodeDiagnosis(*data) : std::nullopt) {
            auto view = co_await viewOf(link, Address(number), *diagnosis);
            view.state = status->mode == dp::Mode::Stop ? SlaveState::Stopped : view.state;
            result.slaves.push_back(std::move(view));
        }
    }
    co_return result;
}

Task<Result<MasterSets>> upload(MasterVisit& visit) {
    const auto bus = co_await visit.busSet();
    if (!bus) {
        co_return std::unexpected(bus.error());
    }
    const auto slaves = co_await visit.slaveSets();
    co_return slaves ? Result<MasterSets>(MasterSets{*bus, *slaves}) : std::unexpected(slaves.error());
}

Task<Result<fdl::Counters>> counters(MasterVisit& visit) {
    const auto data = co_await visit.explained(visit.requester().readArea(dp::kStatisticsArea));
    co_return data ? Result<fdl::Counters>(dp::decodeStatistics(*data)) : std::unexpected(data.error());
}

} // namespace

Findings MasterReport::findings() const {
    return PlantView{.slaves = slaves}.findings();
}

Task<Result<MasterReport>> readMaster(Online online, Address master) {
    return MasterVisit::run<MasterReport>(std::move(online), master, report);
}

Task<Result<Bytes>> uploadArea(Online online, Address master, std::uint8_t area) {
    return MasterVisit::run<Bytes>(std::move(online), master, [area](MasterVisit& visit) {
        return visit.explained(visit.requester().readArea(area));
    });
}

Task<Result<MasterSets>> uploadMaster(Online online, Address master) {
    return MasterVisit::run<MasterSets>(std::move(online), master, upload);
}

Task<Result<fdl::Counters>> readMasterCounters(Online online, Address master) {
    return MasterVisit::run<fdl::Counters>(std::move(online), master, counters);
}

std::vector<QStringList> counterRows(const fdl::Counters& counters, const Project* project) {
    std::vector<QStringList> rows{{tr("Counter"), tr("Telegrams"), tr("Errors")}};
    for (int address = 0; address < Address::kCount; ++address) {
        if (const auto& [sent, errors] = counters.partners.at(address); sent + errors > 0) {
            rows.push_back({labelOf(address, project), toText(sent), toText(errors)});
        }
    }
    rows.push_back({tr("All that it heard"), toText(counters.delimiters), toText(counters.delimiterErrors)});
    return rows;
}

Change<Done> clearMasterCounters(Address master, const Project* project) {
    return changeAt<Done>(
        master, compose(tr("%1 will set its statistic counters to zero."), labelOf(master.value(), project)),
        [](MasterVisit& visit) {
            return done(visit.explained(visit.requester().writeArea(dp::kStatisticsArea, Bytes(dp::kStatisticsBytes))));
        });
}

Change<Done> setMasterMode(Address master, dp::Mode mode, const Project* project) {
    return changeAt<Done>(
        master, compose(tr("%1 will go to %2. %3"), labelOf(master.value(), project), textOf(mode), effectOf(mode)),
        [mode](MasterVisit& visit) { return visit.changeMode(mode); });
}

Change<Done> setSlaveActive(Address master, Address slave, bool active, const Project* project) {
    return changeAt<Done>(master, effectOfActivating(labelOf(slave.value(), project), active), [=](MasterVisit& visit) {
        return done(
            visit.explained(visit.requester().activate(slave.value(), active ? dp::kActivate : dp::kDeactivate)));
    });
}

} // namespace bw::core
