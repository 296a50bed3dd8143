#include "core/online/crl_download.h"

#include "core/base/text.h"
#include "core/online/fma7_jobs.h"
#include "core/online/manager.h"
#include "core/project/text_format.h"
#include "protocol/fma7/agent.h"

#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using fma7::Service;
using lli::kManagementCref;

constexpr const char* kStarted = "started";

/// CREF 1 is not loaded over the bus, and stays as it is where a list has none.
bool leavesFirst(const CrlPlan& plan) {
    return !plan.isLocal || !plan.wanted.find(kManagementCref);
}

std::vector<CrlDifference> changesFrom(const lli::Crl& stored, const CrlPlan& plan) {
    auto changes = differences(stored, plan.wanted);
    std::erase_if(changes, [&](const CrlDifference& change) {
        return (change.cref == kManagementCref && leavesFirst(plan)) || (change.cref == 0 && stored.entries.empty());
    });
    return changes;
}

Task<Result<CrlPlan>> makePlan(Manager& manager, Address station, lli::Crl wanted) {
    CrlPlan plan{
        station,           manager.label(),  manager.online().link.master().parameters().rate, manager.isMaster(),
        manager.isLocal(), std::move(wanted)};
    const fma7::Request header{Service::ReadCrl};
    const fma7::Outcome probe = co_await manager.ask(header);
    const auto* refusal = probe ? nullptr : std::get_if<fma7::Error>(&probe.error());
    Result<StoredCrl> stored = StoredCrl{.announced = -1};
    if (!refusal || refusal->fault != fma7::Fault::StateConflict) {
        stored = co_await readCrl(manager);
    }
    if (!stored) {
        co_return std::unexpected(stored.error());
    }
    plan.changes = changesFrom(stored->crl, plan);
    if (stored->isWhole()) {
        plan.old = stored->crl;
    } else {
        plan.notes.push_back(
            {Severity::Warning, "crl-broken",
             compose(tr("%1 has no whole list to keep: an earlier load was not finished."), plan.label)});
    }
    const lli::Entry* first = stored->crl.find(kManagementCref);
    if (const lli::Entry* ours = plan.wanted.find(kManagementCref); !plan.isLocal && first && ours && *first != *ours) {
        plan.notes.push_back(
            {Severity::Note, "cref-management",
             tr("Its CREF 1 is not the project's, and stays as it is: it cannot be loaded over the bus.")});
    }
    co_return plan;
}

std::vector<fma7::Request> requestsFor(const CrlPlan& plan) {
    std::vector<fma7::Request> entries;
    int highest = 0;
    for (const lli::Entry& entry : plan.wanted.entries) {
        const lli::Entry* stored = plan.old ? plan.old->find(entry.cref) : nullptr;
        if (entry.cref != kManagementCref || !(leavesFirst(plan) || (stored && *stored == entry))) {
            entries.push_back({Service::Load, 0, packEntry(entry, plan.wanted.symbolLength)});
        }
        highest = entry.cref == kManagementCref && plan.wanted.management() && entries.empty() ? 0 : entry.cref;
    }
    // A header without entries deletes the list, and spares the management connection.
    std::vector<fma7::Request> requests{{Service::InitiateLoad},
                                        {Service::Load, 0, pack(fma7::Header{highest, plan.wanted})}};
    requests.insert(requests.end(), entries.begin(), entries.end());
    requests.push_back({Service::TerminateLoad});
    return requests;
}

std::unexpected<Error> started(Error error, const QString& state) {
    error.message += ' ' + state;
    error.kind = error.kind == Error::Kind::Cancelled ? Error::Kind::Refused : error.kind;
    error.details.emplace_back(kStarted, 1);
    return std::unexpected(std::move(error));
}

Task<Result<Done>> checkUnchanged(Manager& manager, const CrlPlan& plan) {
    const auto stored = co_await readCrl(manager);
    if (!stored) {
        co_return std::unexpected(stored.error());
    }
    if (stored->crl != *plan.old) {
        co_return failure(
            compose(tr("%1 has been given another list since it was read, so nothing was loaded."), plan.label),
            Error::Kind::Refused);
    }
    co_return Done{};
}

Task<Result<Done>> verify(Manager& manager, const CrlPlan& plan) {
    const auto stored = co_await readCrl(manager);
    if (!stored) {
        co_return started(stored.error(), tr("It had taken the new list, which could not be read back."));
    }
    const auto left = changesFrom(stored->crl, plan);
    if (!left.empty()) {
        co_return started(
            {compose(tr("%1 has taken the list, but gives back another. %2"), plan.label, left.front().asComparison()),
             Error::Kind::Refused,
             {{"cref", left.front().cref}}},
            counted(std::ssize(left), tr("That is the only difference."), tr("There are %1 differences.")));
    }
    co_return Done{};
}

Task<Result<Done>> load(Manager& manager, CrlPlan plan) {
    if (plan.old) {
        const auto unchanged = co_await checkUnchanged(manager, plan);
        if (!unchanged) {
            co_return unchanged;
        }
    }
    Link& link = manager.online().link;
    for (const fma7::Request& request : requestsFor(plan)) {
        const fma7::Outcome outcome = co_await manager.ask(request);
        if (!outcome) {
            const auto error = manager.explained(outcome.error(), request);
            const bool untouched =
                request.service == Service::InitiateLoad && std::holds_alternative<fma7::Error>(outcome.error());
            co_return untouched
                ? error
                : started(error.error(), tr("Until it gets a whole list, its other connections may stay closed."));
        }
        // Our own partners are told before their connections go.
        constexpr int kMostWaits = 1000;
        for (int waits = 0; plan.isLocal && waits < kMostWaits && request.service == Service::InitiateLoad &&
                            !link.agent().fms().isQuiet();
             ++waits) {
            co_await link.wait(1ms);
        }
    }
    co_return co_await verify(manager, plan);
}

} // namespace

QString CrlPlan::effect() const {
    const auto count =
        std::ranges::count_if(wanted.entries, [](const lli::Entry& entry) { return entry.cref != kManagementCref; });
    if (count == 0 && (!wanted.find(kManagementCref) || wanted.management())) {
        return compose(tr("%1 will have its CRL deleted, and lose all its connections but that for management."),
                       label);
    }
    return compose(tr("%1 will have its CRL replaced, and all its connections are aborted meanwhile."), label);
}

CrlPlan CrlPlan::reversed() const {
    CrlPlan back{station, label, rate, isMaster, isLocal, *old};
    back.changes = changesFrom(wanted, back);
    return back;
}

Result<QString> CrlPlan::keepOld(QString path) const {
    if (path.isEmpty()) {
        const QDir folder(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
                          "/buswright/old-crls");
        folder.mkpath(".");
        path = folder.filePath(
            compose("station-%1-%2.json", station, QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss-zzz")));
    }
    if (QFileInfo::exists(path)) {
        return failure(compose(tr("%1 exists, and may be the only copy of an earlier list. Name a new file."),
                               QDir::toNativeSeparators(path)));
    }
    Project copy{.name = compose(tr("The CRL that station %1 had before a download"), station), .rate = rate};
    upload(copy, station.value(), isMaster, *old);
    const auto written = writeProjectText(copy, path);
    return written ? Result<QString>(QDir::toNativeSeparators(path)) : std::unexpected(written.error());
}

Task<Result<CrlPlan>> planDownload(Online online, Address station, lli::Crl wanted) {
    return Manager::run<CrlPlan>(std::move(online), station, [station, wanted = std::move(wanted)](Manager& manager) {
        return makePlan(manager, station, wanted);
    });
}

Task<Result<Done>> download(Online online, CrlPlan plan) {
    const Address station = plan.station;
    return Manager::run<Done>(std::move(online), station,
                              [plan = std::move(plan)](Manager& manager) { return load(manager, plan); });
}

bool mayHaveChanged(const Error& error) {
    return error.kind != Error::Kind::Refused ||
           std::ranges::any_of(error.details, [](const auto& detail) { return qstrcmp(detail.first, kStarted) == 0; });
}

} // namespace bw::core
