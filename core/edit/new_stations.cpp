#include "core/edit/new_stations.h"

#include "core/base/text.h"

#include <QRegularExpression>

#include <algorithm>

namespace bw::core {
namespace {

// By custom 0 is left to an engineering tool such as this one, and 1 and 2 to controllers.
constexpr int kFirstMaster = 1;
constexpr int kFirstSlave = 3;

/// "Conveyor 2" after "Conveyor 1", and "Mixer 2" after "Mixer".
QString freeName(const Project& project, const QString& name) {
    static const QRegularExpression lastNumber(R"(\d{1,9}(?=\D*$))");
    const auto number = lastNumber.match(name);
    QString candidate = name;
    for (int next = number.hasMatch() ? number.captured().toInt() + 1 : 2;
         !name.isEmpty() && std::ranges::count(project.stations, candidate, &Station::name) > 0; ++next) {
        candidate = number.hasMatch() ? QString(name).replace(number.capturedStart(), number.capturedLength(),
                                                              toText(next).rightJustified(number.capturedLength(), '0'))
                                      : compose("%1 %2", name, next);
    }
    return candidate;
}

} // namespace

Project newProject() {
    Project project;
    project.add(newMaster(project));
    return project;
}

Station newMaster(const Project& project) {
    return {.address = project.freeAddress(kFirstMaster), .kind = StationKind::DpMaster};
}

Station newFmsStation(const Project& project, bool master) {
    return {.address = project.freeAddress(master ? kFirstMaster : kFirstSlave),
            .kind = master ? StationKind::FmsMaster : StationKind::FmsSlave};
}

Station newStation(const Project& project, const GsdHandle& gsd) {
    Station station =
        gsd && gsd->device.isMaster() ? newMaster(project) : Station{.address = project.freeAddress(kFirstSlave)};
    station.gsd = gsd;
    if (gsd && station.isDpSlave()) {
        for (const gsd::Module* module : gsd->device.initialModules()) {
            station.dp.modules.push_back(PluggedModule::from(*module));
        }
    }
    return station;
}

Station copyFor(const Project& project, Station station) {
    station.address = project.freeAddress(std::clamp<int>(station.address, 0, kHighestAssignable.value()));
    if (!project.masterOf(station)) {
        station.dp.master.reset();
    }
    // The original still occupies its addresses in the process image, so the copy gets new ones.
    const auto renew = [](IoMap& io) {
        io.addresses = {};
        std::ranges::for_each(io.named, [](Signal& signal) { signal.tested.clear(); });
    };
    renew(station.dp.io);
    std::ranges::for_each(station.dp.modules, [&](PluggedModule& module) { renew(module.io); });
    station.name = freeName(project, station.name);
    station.place.cablePosition.reset();
    return station;
}

} // namespace bw::core
