#include "core/import/foreign_plant.h"

#include "core/base/text.h"
#include "core/devices/gsd_check.h"
#include "core/recover/adoption.h"
#include "core/recover/late_gsd.h"

#include <QFileInfo>

namespace bw::core {
namespace {

/// Without a GSD file, the first parameter byte shows its 1 ms bit only by looking like a status byte.
bool countsMilliseconds(const Bytes& userPrm) {
    constexpr std::uint8_t kModes = dp::kDpv1Enable | dp::kDpv1FailSafe;
    return userPrm.size() >= dp::kDpv1StatusBytes && (userPrm[0] & kModes) != 0 &&
           (userPrm[0] & ~(kModes | dp::kDpv1Publisher)) == dp::kDpv1WatchdogBase1Ms;
}

bool fitsIdentifier(const ForeignModule& module, ByteView identifier) {
    return std::ranges::all_of(kDirections, [&](Direction direction) {
        const auto& span = module.io.at(static_cast<std::size_t>(direction));
        return !span || span->length == lengthIn(identifier, direction);
    });
}

PluggedModule pluggedOf(const ForeignModule& module) {
    PluggedModule plugged{module.name};
    std::ranges::transform(module.io, plugged.io.addresses.begin(),
                           [](const auto& span) { return span ? std::optional(span->start) : std::nullopt; });
    return plugged;
}

/// A module for each identifier. Most slaves begin with slot 4; an ET 200M has identifiers for the slots from 1.
std::vector<PluggedModule> slotsOf(const ForeignSlave& slave, const SlaveLayout& layout) {
    const auto isAt = [&](const ForeignModule& module, qint64 position) {
        return position >= 0 && position < std::ssize(layout.modules) &&
               fitsIdentifier(module, layout.modules[position].cfg);
    };
    std::vector<PluggedModule> named(layout.modules.size());
    for (const int first : {4, 1}) {
        if (std::ranges::all_of(slave.modules, [&](const ForeignModule& module) {
                return module.slot && isAt(module, qint64{*module.slot} - first);
            })) {
            std::ranges::for_each(
                slave.modules, [&](const ForeignModule& module) { named[*module.slot - first] = pluggedOf(module); });
            return named;
        }
    }
    qint64 next = 0;
    for (const ForeignModule& module : slave.modules) {
        qint64 position = next;
        while (position < std::ssize(named) && !isAt(module, position)) {
            ++position;
        }
        if (position < std::ssize(named)) {
            named[position] = pluggedOf(module);
            next = position + 1;
        }
    }
    return named;
}

void fillIn(Station& station, const ForeignSlave& slave) {
    station.name = slave.name;
    station.place.comment = slave.comment.toStdString();
    station.dp.ident = slave.isIdentKnown ? station.dp.ident : std::nullopt;
    if (countsMilliseconds(slave.prm.userData)) {
        station.dp.watchdogBase1Ms = true;
    }
    if (!slave.prm.watchdogOn || slave.watchdog) {
        station.dp.watchdogFactor.reset();
    }
    station.dp.watchdogMs = slave.prm.watchdogOn
                                ? slave.watchdog.value_or(slave.prm.watchdogTime(station.hasWatchdogBaseBit())).count()
                                : 0;
    if (slave.cfg.empty()) {
        std::ranges::transform(slave.modules, std::back_inserter(station.dp.modules), pluggedOf);
    } else if (!slave.modules.empty()) {
        station.dp.modules = slotsOf(slave, layOut(station));
    }
}

/// The master, and then the slaves in the plant's order, all without GSD files.
Project rawProjectOf(const ForeignPlant& plant) {
    FoundBus bus{.rate = plant.rate, .masters = {Address(plant.master)}, .announced = plant.bus};
    for (const ForeignSlave& slave : plant.slaves) {
        bus.slaves.push_back({Address(slave.address), slave.prm.ident, slave.cfg, slave.prm});
    }
    Project project = propose(bus, {}).project();
    project.name = plant.name;
    project.stations.front().name = plant.masterName;
    for (std::size_t index = 0; index < plant.slaves.size(); ++index) {
        fillIn(project.stations.at(index + 1), plant.slaves[index]);
    }
    return project;
}

/// 2 for the file that the slave names, 1 for it in another language, and else 0.
int likenessOf(const GsdFile& file, const ForeignSlave& slave) {
    const QFileInfo wanted(slave.gsdName);
    return int{file.name.compare(wanted.fileName(), Qt::CaseInsensitive) == 0} +
           int{QFileInfo(file.name).completeBaseName().compare(wanted.completeBaseName(), Qt::CaseInsensitive) == 0};
}

/// pyprofibus asks for these without looking at the GSD file, and a real slave would refuse them.
void dropUnsupportedModes(Station& station, Findings& findings) {
    const auto& settings = station.gsd->device.settings;
    const std::pair asked(station.dp.sync, station.dp.freeze);
    station.dp.sync = asked.first && settings.flag(gsd::Key::Sync);
    station.dp.freeze = asked.second && settings.flag(gsd::Key::Freeze);
    if (asked != std::pair(station.dp.sync, station.dp.freeze)) {
        findings.push_back(
            {Severity::Warning,
             Rule::NotImported,
             compose(tr("%1: sync or freeze was switched off, as its GSD file does not offer it."), station.label()),
             {},
             station.address});
    }
}

/// The file that the slave names comes first.
std::vector<GsdHandle> candidatesFor(const ForeignSlave& slave, std::vector<GsdHandle> files) {
    const auto likeness = [&](const GsdHandle& file) { return likenessOf(*file, slave); };
    std::erase_if(files, [&](const GsdHandle& file) {
        return file->device.isMaster() ||
               (slave.isIdentKnown ? file->device.ident() != slave.prm.ident : likeness(file) == 0);
    });
    std::ranges::stable_sort(files, std::greater(), likeness);
    return files;
}

QString wantedText(const ForeignSlave& slave) {
    return slave.isIdentKnown ? compose(tr("%1, ident number %2"), slave.gsdName, identText(slave.prm.ident))
                              : slave.gsdName;
}

} // namespace

std::optional<qsizetype> systemMeant(const QStringList& systems, const QString& wanted) {
    if (systems.contains(wanted)) {
        return systems.indexOf(wanted);
    }
    if (const int number = wanted.mid(1).toInt(); wanted.startsWith('#') && number >= 1 && number <= systems.size()) {
        return number - 1;
    }
    QStringList meant = systems;
    meant.removeIf([&](const QString& system) {
        return !wanted.isEmpty() && !system.endsWith(": " + wanted, Qt::CaseInsensitive) &&
               !system.startsWith(wanted + ": ", Qt::CaseInsensitive);
    });
    return meant.size() == 1 ? std::optional(systems.indexOf(meant.front())) : std::nullopt;
}

LoadedProject projectOf(const ForeignPlant& plant, const std::vector<GsdHandle>& files) {
    LoadedProject result{rawProjectOf(plant), plant.findings};
    Project& project = result.project;
    const SymbolsTaken symbols = takeSymbols(project, plant.symbols);
    append(result.findings, symbols.findings);

    const Compiled raw = compile(project);
    std::map<QString, std::vector<int>> missing;
    int withGsd = 0;
    for (std::size_t index = 0; index < plant.slaves.size(); ++index) {
        const ForeignSlave& slave = plant.slaves[index];
        Station& station = project.stations.at(index + 1);
        const std::vector<GsdHandle> candidates = candidatesFor(slave, files);
        const auto update = candidates.empty() ? cancelled() : withModules(station, raw.find(station.id), candidates);
        if (update) {
            station = update->station;
            append(result.findings, update->findings);
            dropUnsupportedModes(station, result.findings);
            ++withGsd;
        } else if (candidates.empty() || (hasGsdEnding(slave.gsdName) && likenessOf(*candidates.front(), slave) == 0)) {
            missing[wantedText(slave)].push_back(slave.address);
        } else {
            result.findings.push_back({Severity::Warning, Rule::NoReading, update.error().message, {}, slave.address});
        }
        // Without its bytes it cannot start, and must not hold up the others.
        station.dp.active = station.gsd || !station.dp.cfg.empty();
    }
    if (!plant.bus) {
        fitRotationToWatchdogs(project, {});
    }
    for (const auto& [file, addresses] : missing) {
        result.findings.push_back(
            {Severity::Warning, Rule::GsdNotFound,
             compose(tr("Get the GSD file for %1. These stations lack it: %2."), file, listText(addresses)),
             tr("\"Update its GSD file\" then gives each its modules, parameters and diagnosis texts."),
             addresses.front()});
    }
    result.findings.push_back({Severity::Note, Rule::Imported,
                               compose(tr("Imported slaves: %1, of which with a GSD file: %2. Named signals: %3."),
                                       plant.slaves.size(), withGsd, symbols.count)});
    return result;
}

} // namespace bw::core
