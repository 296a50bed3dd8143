#include "app/cli/fma7_access.h"
#include "app/cli/project_edit.h"
#include "core/fms/fields.h"
#include "core/fms/fms_text.h"
#include "core/online/crl_download.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

using core::CrlDifference;
using core::CrlPlan;
using core::Online;
using core::StationReport;

/// Fails if the CRL is not among what was read.
Result<StationReport> readList(Management& management) {
    auto read = management.read(StationReport::Crl);
    return read && !read->crl ? std::unexpected(read->crl.error()) : read;
}

Json toJson(const std::vector<CrlDifference>& differences) {
    Json list = Json::array();
    for (const CrlDifference& difference : differences) {
        list.push_back({{"cref", difference.cref},
                        {"key", difference.key},
                        {"station", difference.stored},
                        {"project", difference.wanted}});
    }
    return list;
}

Result<Report> readCrl(Management& management) {
    const auto read = readList(management);
    if (!read) {
        return std::unexpected(read.error());
    }
    const core::StoredCrl& stored = *read->crl;
    Json json{{"crl", Json::array()}, {"header", core::headerJson(stored.crl)}, {"states", Json::array()}};
    std::vector<QStringList> rows{core::crlHeadings()};
    for (const lli::Entry& entry : stored.crl.entries) {
        json["crl"].push_back(core::toJson(entry));
        rows.push_back(stored.cellsOf(entry));
        if (const auto found = stored.dynamic.find(entry.cref); found != stored.dynamic.end()) {
            const auto& [status, address, sap, used, polled] = found->second;
            json["states"].push_back({{"cref", entry.cref},
                                      {"state", stored.stateOf(entry)},
                                      {"status", toHex(status)},
                                      {"address", address},
                                      {"sap", sap},
                                      {"scc", used.scc},
                                      {"rcc", used.rcc},
                                      {"sac", used.sac},
                                      {"rac", used.rac},
                                      {"polled", polled}});
        }
    }
    return Report{json, stored.announced == 0 ? QStringList{tr("It has no CRL.")} : table(rows), !stored.isWhole(),
                  stored.incompleteness()};
}

/// The argument PROJECT, which must have the station.
Result<core::Project> projectFor(const Management& management) {
    const QString path = management.arguments().text("PROJECT");
    auto loaded = database::openWholeProject(path);
    if (!loaded) {
        return std::unexpected(loaded.error());
    }
    if (!loaded->project.at(management.station().value())) {
        return core::failure(compose(management.isLocal()
                                         ? tr("%1 has no station at our own address, %2. Name another with --address.")
                                         : tr("%1 has no station %2."),
                                     path, management.station()));
    }
    return std::move(loaded->project);
}

Result<Report> compare(Management& management) {
    const auto project = projectFor(management);
    const auto read = project ? readList(management) : std::unexpected(project.error());
    if (!read) {
        return std::unexpected(read.error());
    }
    const auto found = core::differences(read->crl->crl, asRead(*project->at(management.station().value())));
    Report report{{{"differences", toJson(found)}}, {}, !found.empty(), read->crl->incompleteness()};
    std::ranges::transform(found, std::back_inserter(report.lines), &CrlDifference::asComparison);
    report.lines << (found.empty() ? tr("It has the project's CRL.")
                                   : core::counted(std::ssize(found), tr("%1 difference."), tr("%1 differences.")));
    return report;
}

Result<Report> upload(Management& management) {
    return editProject(management.arguments(), [&](core::Project& project) -> Result<Report> {
        const auto read = readList(management);
        if (!read) {
            return std::unexpected(read.error());
        }
        if (!read->crl->isWhole()) {
            return core::failure(read->crl->incompleteness(), core::Error::Kind::Refused);
        }
        const lli::Crl& crl = read->crl->crl;
        core::upload(project, management.station().value(), read->isMaster, crl);
        return Report{{{"entries", crl.entries.size()}},
                      {core::counted(std::ssize(crl.entries), tr("%1 entry uploaded."), tr("%1 entries uploaded."))}};
    });
}

class Loader {
public:
    explicit Loader(Management& management) : management_(management), arguments_(management.arguments()) {}

    Result<Report> run() {
        const auto project = projectFor(management_);
        if (!project) {
            return std::unexpected(project.error());
        }
        const core::Station& station = *project->at(management_.station().value());
        if (!arguments_.has("--unchecked")) {
            findings_ =
                checkDownload(*project, station, management_.isLocal() ? fma7::Origin::Local : fma7::Origin::Remote);
        }
        if (hasErrors(findings_)) {
            return report(false, tr("Nothing was loaded. Mend the errors first; \"project fix\" may help."));
        }
        auto plan = management_.run<CrlPlan>(
            [&](const Online& online) { return planDownload(online, management_.station(), asRead(station)); });
        if (!plan) {
            return std::unexpected(plan.error());
        }
        core::append(findings_, plan->notes);
        plan_ = std::move(*plan);
        return arguments_.has("--dry-run") ? report(false, tr("Nothing was loaded.")) : load();
    }

private:
    QStringList lines() const {
        QStringList lines = linesOf(findings_);
        if (plan_) {
            std::ranges::transform(plan_->changes, std::back_inserter(lines), &CrlDifference::asChange);
            lines += plan_->changes.empty() ? QStringList{tr("The station has this list already.")} : QStringList();
        }
        return lines;
    }

    Report report(bool loaded, const QString& outcome) const {
        return {{{"loaded", loaded},
                 {"changes", plan_ ? toJson(plan_->changes) : Json::array()},
                 {"backup", backup_.isEmpty() ? Json() : Json(backup_)},
                 {"findings", core::toJson(findings_)}},
                lines() << outcome,
                hasErrors(findings_)};
    }

    Result<Done> download(const CrlPlan& plan) {
        return management_.run<Done>([&](const Online& online) { return core::download(online, plan); });
    }

    Result<Report> load() {
        const core::Connection& connection = management_.connection();
        if (const auto agreed = consent(connection, plan_->effect(), arguments_); !agreed && !management_.isLocal()) {
            std::ranges::for_each(lines(), printError);
            return std::unexpected(agreed.error());
        }
        const bool outlivesUs = !connection.isSimulated() && !management_.isLocal();
        if (plan_->old && (outlivesUs || arguments_.has("--backup"))) {
            const auto kept = plan_->keepOld(arguments_.text("--backup"));
            if (!kept) {
                return core::failure(kept.error().message + ' ' + tr("Nothing was loaded."));
            }
            backup_ = *kept;
            printError(compose(tr("The old list is kept in %1."), backup_));
        }
        const auto done = download(*plan_);
        return done ? Result<Report>(report(true, tr("Loaded, read back, and found the same.")))
                    : recover(done.error());
    }

    std::unexpected<core::Error> recover(core::Error error) {
        if (!plan_->old || !core::mayHaveChanged(error)) {
            return std::unexpected(error);
        }
        const bool restored = arguments_.has("--restore") && download(plan_->reversed());
        if (restored) {
            error.message += ' ' + tr("The old list has been put back.");
        } else if (!backup_.isEmpty()) {
            error.message +=
                ' ' +
                compose(tr("To put the old list back, run with the same options: fma7 load-crl %1 \"%2\" --unchecked"),
                        arguments_.text("N"), backup_);
        }
        error.details.emplace_back("old_list", restored ? "restored" : "not-restored");
        if (!backup_.isEmpty()) {
            error.details.emplace_back("backup", backup_);
        }
        return std::unexpected(error);
    }

    Management& management_;
    const Arguments& arguments_;
    core::Findings findings_;
    std::optional<CrlPlan> plan_;
    QString backup_;
};

Result<Report> loadCrl(Management& management) {
    return Loader(management).run();
}

} // namespace

void addFma7CrlCommands(CommandSet& set) {
    const Parameter project{"PROJECT", tr("The project that has the station")};
    set.commands.insert(
        set.commands.end(),
        {{"fma7 read-crl", tr("Read a station's CRL, with the state of each connection"), withManagedStation({}),
          managing(readCrl)},
         {"fma7 compare", tr("Set a station's CRL against the project's"), withManagedStation({project}),
          managing(compare)},
         {"fma7 upload", tr("Take a station's CRL into a project"),
          withManagedStation({{"PROJECT", tr("A project file, which is changed in place")}}), managing(upload)},
         {"fma7 load-crl", tr("Check the project's CRL, keep the station's old one, load, and read back"),
          withManagedStation(
              {project,
               {"--dry-run", tr("Only show what would change")},
               {"--backup", tr("A new file for the old list; default: one in your data folder"), "FILE.json"},
               {"--restore", tr("If the load fails, put the old list back at once")},
               {"--unchecked", tr("Load it although it has errors, as an old list may")}}),
          managing(loadCrl)}});
}

} // namespace bw::cli
