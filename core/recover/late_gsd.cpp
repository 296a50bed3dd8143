#include "core/recover/late_gsd.h"

#include "core/base/text.h"
#include "core/edit/module_edits.h"
#include "core/edit/new_stations.h"
#include "core/recover/adoption.h"

#include <QRegularExpression>

namespace bw::core {
namespace {

/// The order number that a module's name begins with, or else the whole name.
QString hintOf(const PluggedModule& module) {
    static const QRegularExpression orderNumber(R"(^\d[A-Z]{2}\d ?\d{3}-\w{5}-\w{4}(?= ))");
    const auto match = orderNumber.match(module.name);
    return match.hasMatch() ? match.captured() : module.name;
}

/// The module with this name, or else the first that has its order number or begins like it.
const gsd::Module* moduleLike(const PluggedModule& named, const gsd::Device& device,
                              const std::function<bool(const gsd::Module&)>& fits) {
    const auto first = [&](auto isLike) {
        const auto found = std::ranges::find_if(
            device.modules, [&](const gsd::Module& module) { return fits(module) && isLike(module); });
        return found == device.modules.end() ? nullptr : &*found;
    };
    const std::string name = named.name.toStdString();
    const QString hint = folded(hintOf(named));
    const gsd::Module* same = first([&](const gsd::Module& module) { return gsd::sameName(module.name, name); });
    return same || hint.isEmpty()
               ? same
               : first([&](const gsd::Module& module) { return folded(toText(module.name)).startsWith(hint); });
}

/// The reading that the names of the slots suggest, if it gives the bytes.
std::optional<Reading> namedReading(const Station& raw, const FoundSlave& slave, const GsdHandle& file) {
    Reading reading{file};
    ByteView rest = slave.cfg;
    for (std::size_t position = 0; raw.hasNamedSlots() && position < raw.dp.modules.size();
         position = reading.identifierAt(reading.modules.size())) {
        const gsd::Module* module = moduleLike(raw.dp.modules[position], file->device, [&](const gsd::Module& it) {
            return !it.cfg.empty() && it.cfg.size() <= rest.size() &&
                   std::ranges::equal(it.cfg, rest.first(it.cfg.size())) && dp::decodeConfiguration(it.cfg).complete;
        });
        if (!module) {
            return std::nullopt;
        }
        reading.modules.push_back({module});
        rest = rest.subspan(module->cfg.size());
    }
    return givesBytesOf(slave, reading) ? std::optional(reading) : std::nullopt;
}

std::optional<GsdUpdate> byBytes(const Station& raw, const FoundSlave& slave, const std::vector<GsdHandle>& files) {
    for (const GsdHandle& file : files) {
        if (const auto reading = namedReading(raw, slave, file)) {
            return GsdUpdate{stationOf(slave, &*reading)};
        }
    }
    const Adoption adoption = propose({.slaves = {slave}}, files).slaves.front();
    return adoption.reading() ? std::optional(GsdUpdate{adoption.station(), adoption.findings()}) : std::nullopt;
}

Result<GsdUpdate> byNamesAlone(const Station& raw, const GsdHandle& file) {
    const gsd::Device& device = file->device;
    Station station = raw;
    station.gsd = file;
    station.dp.ident.reset();
    for (PluggedModule& plugged : station.dp.modules) {
        const gsd::Module* module = moduleLike(plugged, device, [](const gsd::Module&) { return true; });
        if (!module && device.isModular()) {
            return failure(compose(tr("%1: %2 has no module \"%3\"."), raw.label(), file->name, plugged.name));
        }
        plugged.name = module ? toText(module->name) : plugged.name;
        plugged.reference = module ? module->reference : std::nullopt;
    }
    if (!device.isModular()) {
        station.dp.modules = newStation({}, file).dp.modules;
    }
    addPinnedModules(station);
    return GsdUpdate{station};
}

/// Gives each module the address and the signals of the bytes that it covers.
void carryIo(const Station& raw, Station& station) {
    AddressTable before;
    AddressTable after;
    addRanges(before, {}, raw, layOut(raw));
    addRanges(after, {}, station, layOut(station));
    for (const IoRange& range : after) {
        IoMap& io = station.dp.ioAt(range.position);
        for (const IoRange& old : before) {
            const int shift = old.offset - range.offset;
            if (old.direction != range.direction || shift >= range.length || -shift >= old.length) {
                continue;
            }
            const IoMap& known = raw.dp.ioAt(old.position);
            if (shift <= 0) {
                io.addressOf(range.direction) = old.isUserSet ? std::optional(old.address - shift) : std::nullopt;
                const auto direction = static_cast<std::size_t>(range.direction);
                io.earlier.at(direction) =
                    known.earlier.at(direction) ? std::optional(*known.earlier.at(direction) - shift) : std::nullopt;
            }
            for (Signal signal : known.named) {
                signal.byte += shift;
                if (signal.direction == range.direction && signal.byte >= 0 && signal.byte < range.length) {
                    io.named.push_back(signal);
                }
            }
        }
    }
}

} // namespace

Result<GsdUpdate> giveGsd(const Project& project, const Station& station, const GsdHandle& file) {
    if (station.gsd || station.isMaster()) {
        return updateGsd(project, station, file);
    }
    if (!station.isDpSlave() || file->device.isMaster() ||
        station.dp.ident.value_or(file->device.ident()) != file->device.ident()) {
        return failure(compose(tr("%1 describes another device than %2."), file->name, station.label()));
    }
    return withModules(station, compile(project).find(station.id), {file});
}

Result<GsdUpdate> withModules(const Station& raw, const CompiledSlave* compiled, const std::vector<GsdHandle>& files) {
    if (!compiled || raw.dp.cfg.empty()) {
        return byNamesAlone(raw, files.front());
    }
    FoundSlave slave{
        compiled->address, files.front()->device.ident(), raw.dp.cfg, compiled->prm, {}, raw.dp.failSafe == true,
        raw.dp.active};
    slave.extPrm = raw.dp.extPrm;
    std::ranges::transform(raw.dp.modules, std::back_inserter(slave.orderNumbers), hintOf);
    auto update = byBytes(raw, slave, files);
    if (!update && raw.dp.userPrm.empty()) { // as after a scan, which cannot read them
        slave.prm.reset();
        update = byBytes(raw, slave, files);
    }
    if (!update) {
        return failure(
            compose(tr("%1: no choice of modules and parameters in %2 gives its bytes, so it keeps the raw ones."),
                    raw.label(), files.front()->name));
    }
    // What the bytes do not decide stays as the user had it.
    Station station = raw;
    const DpSlave& read = update->station.dp;
    station.gsd = update->station.gsd;
    station.dp = read;
    station.dp.master = raw.dp.master;
    station.dp.groups = raw.dp.groups;
    station.dp.sync = raw.dp.sync;
    station.dp.freeze = raw.dp.freeze;
    if (!slave.prm || (!raw.dp.watchdogMs && read.watchdogMs == compiled->watchdog.count())) {
        station.dp.watchdogMs = raw.dp.watchdogMs;
    }
    carryIo(raw, station);
    return GsdUpdate{station, update->findings};
}

} // namespace bw::core
