#include "app/cli/fma7_access.h"
#include "core/compile/compile.h"
#include "core/explain/fma7_identity.h"
#include "core/model/fms_fields.h"

namespace bw::cli {
namespace {

using core::Online;
using core::StationReport;

Json identityJson(const fdl::Identity& identity) {
    const QStringList cells = core::cellsOf(identity);
    return {{"vendor", cells[0]}, {"controller", cells[1]}, {"hardware", cells[2]}, {"software", cells[3]}};
}

Result<Report> ident(Management& management) {
    BW_TRY_VALUE(const auto read, management.read(StationReport::Identities));
    if (read.identities.empty()) {
        return core::failure(tr("The station tells none of its identities."), core::Error::Kind::Refused);
    }
    const auto station = read.identities.find(fma7::Instance::Station);
    const fma7::Answer whole = station == read.identities.end() ? fma7::Answer() : station->second;
    Json json = identityJson(whole.identity);
    std::vector<QStringList> rows{{tr("Instance"), tr("Vendor"), tr("Controller"), tr("Hardware"), tr("Software")}};
    for (const fma7::Instance instance : fma7::kInstances) {
        if (const auto told = read.identities.find(instance); told != read.identities.end()) {
            json["instances"][core::folded(core::nameOf(instance)).toStdString()] = identityJson(told->second.identity);
            rows.push_back(QStringList{core::nameOf(instance)} + core::cellsOf(told->second.identity));
        }
    }
    json["characteristics"] = Json::object();
    std::vector<QStringList> facts;
    for (const core::Characteristic& fact : core::characteristicsIn(whole.data)) {
        json["characteristics"][fact.key] = fact.json;
        facts.push_back({fact.title, fact.text});
    }
    return Report{json, table(rows) << QString() << table(facts)};
}

Report valueReport(fma7::Variable variable, const Bytes& value) {
    return {{{"value", core::valueJson(variable, value)}, {"data", toHex(value)}}, {core::valueText(variable, value)}};
}

Result<Report> getValue(Management& management) {
    BW_TRY_VALUE(const auto variable, core::variableNamed(management.arguments().text("VARIABLE")));
    BW_TRY_VALUE(const auto value, management.run<Bytes>([&](const Online& online) {
        return readVariable(online, management.station(), variable);
    }));
    return valueReport(variable, value);
}

Result<Report> setValue(Management& management) {
    const Arguments& arguments = management.arguments();
    BW_TRY_VALUE(const fma7::Variable variable, core::variableNamed(arguments.text("VARIABLE")));
    BW_TRY_VALUE(const auto change,
                 setVariable(management.station(), variable, arguments.text("VALUE"), management.connection()));
    BW_TRY_VALUE(const auto setting, consent(change, management.prompt()));
    BW_TRY_VALUE(const Bytes value, management.run(setting));
    Report report = valueReport(variable, value);
    report.lines = {compose(tr("%1 is now %2."), core::nameOf(variable), report.lines.front())};
    report.remark = management.isLocal() ? tr("Our own station ends with this command, and keeps nothing.") : "";
    return report;
}

Result<Report> variables(Management& management) {
    BW_TRY_VALUE(const auto read, management.read(StationReport::Variables));
    const core::Project* project = management.connection().plan();
    const auto planned =
        project ? plannedValues(*project, compile(*project).bus, management.station().value()) : core::VariableValues();
    Json list = Json::array();
    std::vector<QStringList> rows{{tr("Variable"), tr("Meaning"), project ? tr("Project") : "", "", tr("Station")}};
    bool differs = false;
    for (const auto& [variable, value] : read.values) {
        const bool isPlanned = planned.contains(variable);
        const bool isOther = isPlanned && planned.at(variable) != value;
        differs = differs || isOther;
        list.push_back({{"name", core::nameOf(variable)},
                        {"value", core::valueJson(variable, value)},
                        {"project", isPlanned ? core::valueJson(variable, planned.at(variable)) : Json()}});
        rows.push_back({core::nameOf(variable), core::meaningOf(variable),
                        isPlanned ? core::valueText(variable, planned.at(variable)) : "", isOther ? "!=" : "",
                        core::valueText(variable, value)});
    }
    return Report{{{"variables", list}}, table(rows), differs && !management.isLocal()};
}

Result<int> sapIn(const QString& text) {
    lli::Entry entry;
    if (fieldOf(core::entryFields(), "local_sap").set(entry, text) && lli::isSap(entry.localSap)) {
        return entry.localSap;
    }
    return core::failure(compose(tr("\"%1\" is neither a SAP from 0 to 63 nor \"nil\""), text));
}

QStringList sapLines(const std::map<int, fdl::LsapStatus>& saps) {
    std::vector<QStringList> rows{{tr("SAP"), tr("Open to"), tr("Services")}};
    for (const auto& [sap, status] : saps) {
        rows.push_back({core::sapText(sap), core::accessText(status), core::rolesText(status)});
    }
    return saps.empty() ? QStringList{tr("No SAP is active.")} : table(rows);
}

Result<Report> lsap(Management& management) {
    if (management.arguments().has("SAP")) {
        const int sap = *sapIn(management.arguments().text("SAP"));
        BW_TRY_VALUE(const auto status, management.run<fdl::LsapStatus>([&](const Online& online) {
            return readSap(online, management.station(), sap);
        }));
        return Report{core::toJson(sap, status), sapLines({{sap, status}})};
    }
    BW_TRY_VALUE(const auto read, management.read(StationReport::Saps));
    Json list = Json::array();
    for (const auto& [sap, status] : read.saps) {
        list.push_back(core::toJson(sap, status));
    }
    return Report{{{"saps", list}}, sapLines(read.saps)};
}

Result<Report> reset(Management& management) {
    if (!management.isLocal()) {
        return core::failure(tr("FMA7 has no reset over the bus. Only our own station can be reset: say \"local\"."));
    }
    BW_TRY_VALUE(const auto resetting, consent(core::resetOwnStation(), management.prompt()));
    BW_TRY(management.run(resetting));
    return Report{Json::object(), {tr("Our own station has been reset.")}};
}

} // namespace

void addFma7Commands(CommandSet& set) {
    const Parameter variable{"VARIABLE", tr("Such as TSL, HSA or LAS; \"fma7 variables\" lists them")};
    const Parameter sap{
        .name = "SAP",
        .help = tr("A number, or nil; default: all that are active"),
        .check = [](const QString& text) { return sapIn(text) ? QString() : sapIn(text).error().message; },
        .optional = true};
    std::vector<Parameter> forReset = withManagedStation({});
    forReset.front().optional = true;
    forReset.front().help = tr("Only \"local\"");
    set.groups["fma7"] = tr("Manage a station's CRL and layer 2; tried only against our own simulator");
    set.commands.insert(
        set.commands.end(),
        {{"fma7 ident", tr("Read a station's identities and characteristics"), withManagedStation({}), managing(ident)},
         {"fma7 variables", tr("Read all variables and counters, beside the project's values"), withManagedStation({}),
          managing(variables)},
         {"fma7 get", tr("Read one variable"), withManagedStation({variable}), managing(getValue)},
         {"fma7 set", tr("Set one variable"), withManagedStation({variable, {"VALUE", tr("Times are in bits")}}),
          managing(setValue)},
         {"fma7 lsap", tr("Read which services a SAP has"), withManagedStation({sap}), managing(lsap)},
         {"fma7 reset", tr("Reset our own station"), forReset, managing(reset)}});
}

} // namespace bw::cli
