#include "core/fma7/crl_download.h"

#include "core/base/files.h"
#include "core/compile/crl_as_read.h"
#include "core/edit/crl_upload.h"
#include "core/fma7/crl_checks.h"
#include "core/fma7/management_client.h"
#include "core/formats/project_text.h"
#include "core/session/connection.h"

#include <QDateTime>
#include <QDir>

namespace bw::core {
namespace {

QString effectOfLoading(const CrlPlan& plan) {
    const lli::Crl& wanted = plan.wanted;
    const bool hasOthers =
        std::ranges::any_of(wanted.entries, [](const lli::Entry& entry) { return entry.cref != lli::kManagementCref; });
    if (!hasOthers && (!wanted.find(lli::kManagementCref) || wanted.management())) {
        return compose(tr("%1 will have its CRL deleted, and lose all its connections but that for management."),
                       plan.label);
    }
    return compose(tr("%1 will have its CRL replaced, and all its connections are aborted meanwhile."), plan.label);
}

bool mayHaveChanged(const Error& error) {
    return error.kind == Error::Kind::CutOff ||
           (error.details.started && error.details.oldList != ErrorDetails::OldList::Restored);
}

/// Writes the old list as project text with one station, which a download takes. Returns the path.
Result<QString> keepOldList(const CrlPlan& plan, QString path) {
    if (path.isEmpty()) {
        const QDir folder(userDataFolder() + "/buswright/old-crls");
        folder.mkpath(".");
        path = folder.filePath(
            compose("station-%1-%2.json", plan.station, QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss-zzz")));
    }
    if (QFileInfo::exists(path)) {
        return failure(compose(tr("%1 exists, and may be the only copy of an earlier list. Name a new file."),
                               QDir::toNativeSeparators(path)));
    }
    Project copy{.name = compose(tr("The CRL that station %1 had before a download"), plan.station), .rate = plan.rate};
    upload(copy, plan.station.value(), plan.isMaster, *plan.old);
    BW_TRY(writeProjectText(copy, path));
    return QDir::toNativeSeparators(path);
}

Task<Result<>> loadPlan(const Online& online, const CrlPlan& plan) {
    return ManagementClient::run<void>(online, plan.station,
                                       [&plan](ManagementClient& client) { return loadCrl(client, plan); });
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<>> loadSafely(Online online, CrlPlan plan, CrlDownload::Safeguards safeguards, bool backsUp) {
    if (backsUp) {
        Result<QString> backup;
        co_await offBusThread(online.link, [&] { backup = keepOldList(plan, safeguards.backupPath); });
        if (!backup) {
            co_return failure(backup.error().message + ' ' + tr("Nothing was loaded."));
        }
        safeguards.backedUp(*backup);
    }
    Result<> loaded = co_await loadPlan(online, plan);
    if (!loaded && safeguards.restoresAtOnce && plan.old && mayHaveChanged(loaded.error())) {
        const CrlPlan back = plan.reversed();
        const Online unstoppable = online.unstoppable();
        const Result<> restored = co_await loadPlan(unstoppable, back);
        if (restored) {
            loaded.error().message += ' ' + tr("The old list has been put back.");
            loaded.error().details.oldList = ErrorDetails::OldList::Restored;
        }
    }
    co_return loaded;
}

} // namespace

CrlDownload::CrlDownload(CrlPlan plan, Findings findings, std::shared_ptr<const Project> names, bool outlivesUs)
    : plan_(std::move(plan)), findings_(std::move(findings)), names_(std::move(names)), outlivesUs_(outlivesUs) {
    append(findings_, plan_.notes);
}

std::expected<Procedure<CrlDownload>, Findings> CrlDownload::prepare(const Project& project, Address station,
                                                                     const Connection& connection, Checks checks) {
    const Station& planned = *project.at(station.value());
    const bool isLocal = station == connection.address;
    const Findings findings =
        checks == Checks::Skip ? Findings()
                               : checkDownload(project, planned, isLocal ? fma7::Origin::Local : fma7::Origin::Remote);
    if (hasErrors(findings)) {
        return std::unexpected(findings);
    }
    return [station, findings, wanted = asRead(planned), outlivesUs = !isLocal && !connection.isSimulated()](
               const Online& online) { return read(online, station, wanted, findings, outlivesUs); };
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<CrlDownload>> CrlDownload::read(Online online, Address station, lli::Crl wanted, Findings findings,
                                            bool outlivesUs) {
    const ManagementClient::Job<CrlPlan> job = [&](ManagementClient& client) {
        return planCrlLoad(client, station, wanted);
    };
    BW_CO_TRY_VALUE(CrlPlan plan, co_await ManagementClient::run(online, station, job));
    co_return CrlDownload(std::move(plan), std::move(findings), online.snapshot, outlivesUs);
}

Change<> CrlDownload::load(const Safeguards& safeguards) const {
    const bool backsUp = plan_.old && (outlivesUs_ || !safeguards.backupPath.isEmpty());
    return {tr("Load the CRL"), effectOfLoading(plan_), names_.get(),
            [plan = plan_, safeguards, backsUp](const Online& online) {
                return loadSafely(online, plan, safeguards, backsUp);
            }};
}

std::optional<CrlDownload> CrlDownload::wayBack(const Result<>& loaded) const {
    if (!plan_.old || (!loaded && !mayHaveChanged(loaded.error()))) {
        return std::nullopt;
    }
    return CrlDownload(plan_.reversed(), {}, names_, outlivesUs_);
}

} // namespace bw::core
