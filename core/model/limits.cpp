#include "core/model/limits.h"

#include "core/base/files.h"
#include "core/base/text.h"

#include <set>

namespace bw::core {
namespace {

std::ptrdiff_t writesOf(const gsd::Unit& unit) {
    return std::ssize(unit.prm.writes) + std::ssize(unit.safetyPrm.writes) + std::ssize(unit.extendedPrm.writes);
}

} // namespace

void ProjectSize::add(const GsdFile& file) {
    gsdLines_ += file.lines;
    gsdBytes_ += file.content.size() + file.bitmap.size();
}

void ProjectSize::add(const Station& station) {
    const DpSlave& dp = station.dp;
    ++stations_;
    modules_ += std::ssize(dp.modules);
    parts_ += std::ssize(dp.parameters) + std::ssize(dp.io.named) + std::ssize(dp.cfg) + std::ssize(dp.userPrm) +
              std::ssize(dp.extPrm) + std::ssize(dp.dpv1Status);
    fmsRecords_ += std::ssize(station.fms.crl.entries) + std::ssize(station.fms.objects);
    parts_ += station.gsd ? writesOf(station.gsd->device) : 0;
    for (const PluggedModule& plugged : dp.modules) {
        const bool isWorthIt = station.gsd && modules_ <= kMostPluggedModules;
        const gsd::Module* module = isWorthIt ? plugged.findIn(station.gsd->device) : nullptr;
        parts_ +=
            std::ssize(plugged.io.named) + std::max(std::ssize(plugged.parameters), module ? writesOf(*module) : 0);
    }
}

std::optional<QString> ProjectSize::excess() const {
    for (const auto& [isOver, limit, what] :
         {std::tuple(stations_ > kMostStations, kMostStations, QT_TRANSLATE_NOOP("bw::core", "stations")),
          {modules_ > kMostPluggedModules, kMostPluggedModules, QT_TRANSLATE_NOOP("bw::core", "plugged modules")},
          {fmsRecords_ > kMostFmsRecords, kMostFmsRecords, QT_TRANSLATE_NOOP("bw::core", "CRL entries and objects")},
          {parts_ > kMostParts, kMostParts, QT_TRANSLATE_NOOP("bw::core", "parameters, signals and raw bytes")},
          {gsdLines_ > kMostGsdLines, kMostGsdLines, QT_TRANSLATE_NOOP("bw::core", "lines in its GSD files")},
          {gsdBytes_ > kMostGsdMegabytes * kMegabyte, kMostGsdMegabytes,
           QT_TRANSLATE_NOOP("bw::core", "MB of GSD files")}}) {
        if (isOver) {
            return compose(tr("it has more than %1 %2, which is the limit"), limit, tr(what));
        }
    }
    return std::nullopt;
}

std::optional<QString> ProjectSize::excessOf(const Project& project) {
    ProjectSize size;
    std::set<std::pair<QString, qsizetype>> files;
    for (const Station& station : project.stations) {
        size.add(station);
        if (station.gsd && files.emplace(station.gsd->name, station.gsd->content.size()).second) {
            size.add(*station.gsd);
        }
    }
    return size.excess();
}

} // namespace bw::core
