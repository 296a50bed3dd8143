#include "core/recover/readings.h"

#include "core/base/text.h"
#include "core/compile/slave_checks.h"
#include "core/devices/alarms.h"
#include "core/devices/slots.h"
#include "core/edit/module_edits.h"
#include "core/model/parameter_values.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

constexpr std::size_t kMostReadings = 12;

/// Reads the fields' values. Where fields overlap, one may read a value that is not allowed, and keeps its default.
gsd::FieldValues valuesIn(ByteView bytes, const std::vector<gsd::Field>& fields) {
    gsd::FieldValues values;
    for (const gsd::Field& field : fields) {
        if (const std::int64_t value = valueIn(bytes, field); field.parameter->accepts(value)) {
            values[field.key] = value;
        }
    }
    return values;
}

ParameterValues parametersIn(ByteView bytes, const gsd::Device& device, const gsd::ParameterBlock& block) {
    const auto fields = gsd::fieldsOf(device, block);
    const gsd::FieldValues found = valuesIn(bytes, fields);
    ParameterValues values;
    for (const gsd::Field& field : fields) {
        if (found.contains(field.key) && !field.parameter->isSlotNumber()) {
            setValue(values, field, found.at(field.key));
        }
    }
    return values;
}

ByteView take(ByteView& rest, std::size_t length) {
    length = std::min(length, rest.size());
    return std::exchange(rest, rest.subspan(length)).first(length);
}

void readParameters(Station& station, ByteView rest) {
    const gsd::Device& device = station.gsd->device;
    const SlaveLayout usual = layOut(station);
    const ByteView own = take(rest, usual.devicePrm.size());
    station.dp.parameters = parametersIn(own, device, device.prm);
    for (std::size_t position = 0; position < usual.modules.size(); ++position) {
        if (const auto& slot = usual.modules[position]; slot.module) {
            station.dp.modules[position].parameters =
                parametersIn(take(rest, slot.prm.size()), device, slot.module->prm);
        }
    }
    if (device.settings.flag(gsd::Key::Dpv1Slave) && own.size() >= dp::kDpv1StatusBytes) {
        const Bytes status = layOut(station).devicePrm;
        const auto differs = [&](int index, std::uint8_t mask) { return ((status[index] ^ own[index]) & mask) != 0; };
        if (differs(0, dp::kDpv1Enable)) {
            station.dp.dpv1 = (own[0] & dp::kDpv1Enable) != 0;
        }
        if (differs(0, dp::kDpv1FailSafe)) {
            station.dp.failSafe = (own[0] & dp::kDpv1FailSafe) != 0;
        }
        if (differs(1, kAllAlarms)) {
            station.dp.alarms = own[1] & kAllAlarms;
        }
    }
}

/// Tries every module at every place, and remembers the dead ends.
class Search {
public:
    Search(const FoundSlave& slave, const GsdHandle& gsd) : slave_(slave), device_(gsd->device), reading_{gsd} {
        const std::vector<const gsd::Module*> initial = device_.initialModules();
        const std::size_t pinned = device_.isModular() ? pinnedSlots(device_) : 0;
        pinned_.assign(initial.begin(), initial.begin() + std::min(pinned, initial.size()));
        const ByteView prm = slave.prm ? ByteView(slave.prm->userData) : ByteView();
        const std::size_t own = layOut({.gsd = gsd}).devicePrm.size();
        visit(slave.cfg, prm.subspan(std::min(own, prm.size())));
    }

    std::vector<Reading> found;

private:
    /// Modules grouped by the lengths of their identifiers and parameters, the longest first.
    using Candidates = std::map<std::pair<std::size_t, std::size_t>, Reading::Alternatives, std::greater<>>;

    Candidates candidatesFor(ByteView cfg, ByteView prm) const {
        const std::size_t position = reading_.modules.size();
        Candidates candidates;
        for (const gsd::Module& module : device_.modules) {
            const bool isAllowed =
                position < pinned_.size() ? &module == pinned_[position] : fitsSlot(device_, position, module);
            if (module.cfg.empty() || module.cfg.size() > cfg.size() ||
                !std::ranges::equal(module.cfg, cfg.first(module.cfg.size())) || !isAllowed ||
                PluggedModule::from(module).findIn(device_) != &module) {
                continue;
            }
            const Bytes bytes =
                slave_.prm ? gsd::buildBytes(device_, module.prm, valuesIn(prm, gsd::fieldsOf(device_, module.prm)))
                           : Bytes();
            if (bytes.size() <= prm.size() && std::ranges::equal(bytes, prm.first(bytes.size()))) {
                candidates[{module.cfg.size(), bytes.size()}].push_back(&module);
            }
        }
        return candidates;
    }

    void visit(ByteView cfg, ByteView prm) {
        const std::array place{reading_.modules.size(), cfg.size(), prm.size()};
        if (cfg.empty() && prm.empty() && holds()) {
            found.push_back(reading_);
        }
        if (cfg.empty() || found.size() >= kMostReadings || --stepsLeft_ < 0 || deadEnds_.contains(place)) {
            return;
        }
        const std::size_t before = found.size();
        for (auto& [lengths, modules] : candidatesFor(cfg, prm)) {
            // PROFIsafe modules need checksums and cannot be compiled, so they come last.
            std::ranges::stable_partition(modules, [](const gsd::Module* module) { return module->safetyPrm.empty(); });
            std::ranges::stable_partition(modules, [&](const gsd::Module* module) {
                return slave_.matchesOrderNumber(reading_.modules.size(), *module);
            });
            reading_.modules.push_back(std::move(modules));
            visit(cfg.subspan(lengths.first), prm.subspan(lengths.second));
            reading_.modules.pop_back();
        }
        if (found.size() == before) {
            deadEnds_.insert(place);
        }
    }

    bool holds() const {
        const Station station = stationOf(slave_, &reading_);
        const SlaveLayout layout = layOut(station);
        return found.size() < kMostReadings && !hasErrors(layout.findings) && !hasErrors(checkSlave(station, layout)) &&
               (!slave_.prm || layout.userPrm == slave_.prm->userData);
    }

    const FoundSlave& slave_;
    const gsd::Device& device_;
    std::vector<const gsd::Module*> pinned_;
    Reading reading_;
    std::set<std::array<std::size_t, 3>> deadEnds_;
    int stepsLeft_ = 5000;
};

} // namespace

std::int64_t valueIn(ByteView bytes, const gsd::Field& field) {
    const gsd::Parameter& parameter = *field.parameter;
    if (field.offset + parameter.bytes > std::ssize(bytes)) {
        return parameter.defaultValue;
    }
    const auto whole = static_cast<std::int64_t>(bw::numberOf(bytes.subspan(field.offset, parameter.bytes)));
    const std::int64_t values = std::int64_t{1} << parameter.bits;
    const std::int64_t value = whole >> parameter.firstBit & (values - 1);
    return parameter.isSigned && value >= values / 2 ? value - values : value;
}

bool FoundSlave::matchesOrderNumber(std::size_t position, const gsd::Module& module) const {
    const QString number = position < orderNumbers.size() ? folded(orderNumbers[position]) : QString();
    return !number.isEmpty() && folded(toText(module.name)).contains(number);
}

QString Reading::text() const {
    QStringList names;
    for (const Alternatives& slot : modules) {
        names << toText(slot.front()->name).simplified();
    }
    return names.join(" + ");
}

std::vector<Reading> readingsOf(const FoundSlave& slave, const GsdHandle& gsd) {
    const gsd::Device& device = gsd->device;
    if (slave.isGuessed || device.isMaster() || device.ident() != slave.ident) {
        return {};
    }
    Reading whole{gsd};
    for (const gsd::Module* module : device.initialModules()) {
        whole.modules.push_back({module});
    }
    if (const SlaveLayout layout = layOut(stationOf(slave, &whole));
        !device.isModular() && layout.cfg == slave.cfg && (!slave.prm || layout.userPrm == slave.prm->userData)) {
        return {whole};
    }
    std::vector<Reading> readings = Search(slave, gsd).found;
    std::ranges::stable_sort(readings, {}, [](const Reading& reading) { return reading.modules.size(); });
    return readings;
}

Station stationOf(const FoundSlave& slave, const Reading* reading, std::span<const std::size_t> picks) {
    Station station{.address = slave.address.value()};
    station.dp.active = slave.active;
    station.dp.failSafe = slave.failSafe ? std::optional(true) : std::nullopt;
    if (reading) {
        station.gsd = reading->gsd;
        for (std::size_t slot = 0; slot < reading->modules.size(); ++slot) {
            station.dp.modules.push_back(
                PluggedModule::from(*reading->modules[slot].at(slot < picks.size() ? picks[slot] : 0)));
        }
    } else {
        station.dp.ident = slave.ident;
        station.dp.cfg = slave.cfg;
    }
    if (const auto& prm = slave.prm) {
        station.dp.sync = prm->sync;
        station.dp.freeze = prm->freeze;
        station.dp.groups = prm->groups;
        station.dp.watchdogMs =
            prm->watchdogTime(reading && reading->gsd->device.settings.flag(gsd::Key::WatchdogBase1Ms)).count();
        const auto usual = dp::WatchdogFactors::atLeast(dp::kWatchdogBase * prm->watchdog.product());
        if (prm->watchdogOn && usual != prm->watchdog) {
            station.dp.watchdogFactor = prm->watchdog.second;
        }
        if (reading) {
            readParameters(station, prm->userData);
        } else {
            station.dp.userPrm = prm->userData;
        }
    }
    return station;
}

} // namespace bw::core
