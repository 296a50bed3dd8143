#include "app/cli/adoption.h"

#include "app/cli/console.h"
#include "database/gsd_library.h"
#include "database/project_file.h"

#include <QFileInfo>

namespace bw::cli {
namespace {

Result<core::Adoption*> slaveIn(core::Proposal& proposal, const QString& address) {
    const auto found = std::ranges::find_if(proposal.slaves, [&](const core::Adoption& adoption) {
        return adoption.slave.address.value() == core::parseInteger(address);
    });
    return found == proposal.slaves.end() ? core::failure(compose(tr("No slave \"%1\" was found."), address))
                                          : Result<core::Adoption*>(&*found);
}

Result<> chooseReading(core::Adoption& slave, const QString& choice) {
    const auto number = choice == "raw" ? std::ssize(slave.readings) + 1 : core::parseInteger(choice).value_or(0);
    if (number < 1 || (number > std::ssize(slave.readings) && choice != "raw")) {
        return core::failure(compose(tr("Station %1 has %2 readings, and \"raw\". It has no \"%3\"."),
                                     slave.slave.address, slave.readings.size(), choice));
    }
    slave.choose(number - 1);
    return {};
}

Result<> chooseModule(core::Adoption& slave, const QString& slot, const QString& name) {
    const auto position = core::parseInteger(slot).value_or(-1) - slave.station().slotNumber(0);
    if (position < 0 || position >= std::ssize(slave.picks)) {
        return core::failure(compose(tr("Station %1 has no slot \"%2\"."), slave.slave.address, slot));
    }
    QStringList names;
    for (const gsd::Module* module : slave.reading()->modules[position]) {
        if (gsd::sameName(module->name, name.toStdString())) {
            slave.picks[position] = names.size();
            return {};
        }
        names << '"' + toText(module->name) + '"';
    }
    return core::failure(
        compose(tr("Slot %1 of station %2 holds one of these: %3."), slot, slave.slave.address, names.join(", ")));
}

Result<> choose(core::Proposal& proposal, const Arguments& arguments) {
    for (const char* option : {"--reading", "--module"}) {
        for (const QString& value : arguments.all(option)) {
            const QString place = value.section('=', 0, 0).trimmed();
            const QString choice = value.section('=', 1).trimmed();
            BW_TRY_VALUE(const auto slave, slaveIn(proposal, place.section('.', 0, 0)));
            auto chosen = QLatin1StringView(option) == "--reading"
                              ? chooseReading(*slave, choice)
                              : chooseModule(*slave, place.section('.', 1), choice);
            if (!chosen) {
                return chosen;
            }
        }
    }
    return {};
}

Json adoptionJson(const core::Adoption& adoption) {
    Json json{{"address", adoption.slave.address.value()},
              {"ident", adoption.slave.ident},
              {"cfg", toHex(adoption.slave.cfg)},
              {"reading", adoption.reading() ? Json(adoption.chosen + 1) : Json()},
              {"readings", Json::array()}};
    for (const core::Reading& reading : adoption.readings) {
        Json modules = Json::array();
        for (const auto& alternatives : reading.modules) {
            modules.push_back(Json::array());
            for (const gsd::Module* module : alternatives) {
                modules.back().push_back(module->name);
            }
        }
        json["readings"].push_back({{"gsd", reading.gsd->name}, {"modules", modules}});
    }
    return json;
}

} // namespace

std::vector<Parameter> withAdoptionOptions(std::vector<Parameter> own) {
    own.insert(own.end(), {{.name = "--gsd",
                            .help = tr("GSD files to match, before those of the catalogue"),
                            .valueName = "DIR",
                            .many = true},
                           {.name = "--reading",
                            .help = tr("Take this reading of a slave's identifiers, or raw"),
                            .valueName = "N=NUMBER",
                            .many = true},
                           {.name = "--module",
                            .help = tr("Take this one of the modules that have the same bytes"),
                            .valueName = "N.SLOT=NAME",
                            .many = true},
                           replaceOption()});
    return own;
}

Result<> checkAdoption(const QString& target, const Arguments& arguments) {
    if (QFileInfo(target).size() > 0 && !database::isProjectFile(target)) {
        return core::failure(compose(tr("%1 exists and is another kind of file, so it was left as it is."), target));
    }
    BW_TRY(arguments.has("--gsd") ? core::gsdFilesIn(arguments.all("--gsd")) : QStringList());
    return checkReplacing(target, arguments);
}

Result<Report> adopt(core::FoundBus bus, const QString& target, const Arguments& arguments) {
    if (bus.slaves.empty() && bus.others.empty()) {
        return Report{{{"slaves", Json::array()}, {"findings", core::toJson(bus.findings)}},
                      linesOf(bus.findings) << tr("No slave was found, so no project was written."),
                      true};
    }
    BW_TRY_VALUE(auto proposal, database::GsdLibrary{.paths = arguments.all("--gsd")}.propose(std::move(bus)));
    BW_TRY(choose(proposal, arguments));
    const core::Project project = proposal.project();
    BW_TRY(database::saveProject(project, target));
    core::Findings findings = proposal.findings();
    const bool hasChoices = std::ranges::any_of(findings, [](const core::Finding& finding) {
        return finding.rule == core::Rule::AmbiguousReading || finding.rule == core::Rule::AmbiguousModule;
    });
    core::append(findings, compile(project).findings);
    Report report{{{"slaves", Json::array()}, {"findings", core::toJson(findings)}}, {}, hasErrors(findings)};
    std::vector<QStringList> rows{{tr("Station"), tr("Ident"), tr("Device"), tr("GSD file"), tr("Modules")}};
    for (const core::Adoption& adoption : proposal.slaves) {
        const core::Station station = adoption.station();
        QStringList modules;
        for (const core::PluggedModule& module : station.dp.modules) {
            modules << module.name.simplified();
        }
        report.json["slaves"].push_back(adoptionJson(adoption));
        rows.push_back({toText(station.address), core::identText(adoption.slave.ident), station.title(),
                        station.gsd ? station.gsd->name : "-",
                        station.gsd ? modules.join(" + ") : toText(station.dp.cfg)});
    }
    report.lines = table(rows) << linesOf(findings) << compose(tr("Wrote %1."), target);
    report.remark = hasChoices ? tr("To choose otherwise, edit the project, or repeat this with --reading or --module.")
                               : QString();
    return report;
}

} // namespace bw::cli
