#include "tests/support/fms_rig.h"

#include "core/compile/fms_setup.h"
#include "core/edit/fms_connect.h"
#include "core/explain/fms_errors.h"
#include "core/model/fms_fields.h"

#include <QRegularExpression>

namespace bw::test {
namespace {

void mustWork(const QString& key, const QString& message) {
    qFatal("%s: %s", qPrintable(key), qPrintable(message));
}

} // namespace

core::Project fmsPair(const QString& type, const QString& user) {
    const lli::Entry wanted = core::entryFrom({{"type", type}, {"user", user}}, {}, mustWork);
    core::Project project{.rate = BaudRate::K500};
    project.add({.address = 1, .kind = core::StationKind::FmsMaster});
    project.add({.address = 2,
                 .kind = wanted.type == lli::Type::Mmac ? core::StationKind::FmsMaster : core::StationKind::FmsSlave});
    for (core::Station& station : project.stations) {
        for (const core::Given& given : std::initializer_list<core::Given>{
                 {{"index", "100"}, {"name", "Speed"}, {"value", "61"}},
                 {{"index", "200"}, {"count", "10"}, {"value", "49; 0; 0; 0; 0; 0; 0; 0; 0; 513"}},
                 {{"index", "300"},
                  {"fields", "on: boolean, level: float, visible-string[4]"},
                  {"value", "true; 21.5; ab"}},
                 {{"index", "400"}, {"kind", "event"}, {"type", "uint8"}}}) {
            station.fms.objects.push_back(objectFrom(given, station, mustWork));
        }
    }
    if (!connectStations(project, project.stations[0].id, project.stations[1].id, wanted.type, wanted.user)) {
        qFatal("they cannot be connected");
    }
    return project;
}

core::Station& stationAt(core::Project& project, int address) {
    return *project.find(project.at(address)->id);
}

core::Project edited(core::Project project, const QString& changes) {
    for (const QString& change : changes.split(' ', Qt::SkipEmptyParts)) {
        const QStringList path = change.section('=', 0, 0).split('.');
        const core::Given given{{path.back(), change.section('=', 1)}};
        core::FmsStation& fms = stationAt(project, path.front().toInt()).fms;
        if (const int cref = path.size() == 3 ? path[1].toInt() : 2; cref == 0) {
            assignAll(fms, core::stationFields(), given, mustWork);
        } else {
            assignAll(*std::ranges::find(fms.crl.entries, cref, &lli::Entry::cref), core::entryFields(), given,
                      mustWork);
        }
    }
    return project;
}

QString verdictOn(const fms::Failure& failure) {
    const QString message = core::explain(failure, {}, nullptr).message;
    static const QRegularExpression label(R"(\((error 0x\w+|[^()]*(?:abort|error|code) \d+))");
    return std::holds_alternative<fms::JobTimeout>(failure) ? "job timer" : label.match(message).captured(1);
}

FmsRig::FmsRig(const core::Project& project, std::uint32_t seed) : Rig(seed) {
    parameters.highestStation = Address(4);
    parameters.retries = 8;
    for (const core::Station& station : project.stations) {
        auto& made = stacks[station.address];
        if (station.isMaster()) {
            links[station.address] = &addMaster(station.address);
            made = std::make_unique<fms::Stack>(masters.back(), setupOf(station, project.wire.values));
        } else {
            bus.attach(*(links[station.address] = &passives.emplace_back(Address(station.address))));
            made =
                std::make_unique<fms::Stack>(passives.back(), parameters.rate, setupOf(station, project.wire.values));
        }
        made->onIndication([this, address = station.address](const fms::Indication& indication) {
            indications[address].push_back(indication);
        });
    }
    runUntil([this] {
        return std::ranges::all_of(
            masters, [](const auto& master) { return master.presence() == fdl::Master::Presence::InRing; });
    });
}

std::vector<fms::Indication> FmsRig::heard(int address, fms::Indication::Kind kind) const {
    std::vector<fms::Indication> found =
        indications.contains(address) ? indications.at(address) : std::vector<fms::Indication>();
    std::erase_if(found, [&](const fms::Indication& indication) { return indication.kind != kind; });
    return found;
}

QString FmsRig::lastClosing(int address) const {
    const auto closings = heard(address, fms::Indication::Kind::Closed);
    return closings.empty() ? "never" : verdictOn(*closings.back().failure);
}

fdl::Confirmation FmsRig::inject(const Bytes& pdu, bool highPriority) {
    using enum fdl::Function;
    const lli::Entry& entry = *stack(1).crl().find(2);
    const auto low = entry.type == lli::Type::Mmac ? SdaLow : SrdLow;
    return finish(masters.front().request(
        {Address(2), highPriority ? SdaHigh : low, Sap(entry.remoteSap), Sap(entry.localSap), pdu}));
}

} // namespace bw::test
