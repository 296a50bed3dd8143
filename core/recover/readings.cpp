#include "core/recover/readings.h"

#include "core/base/text.h"
#include "core/compile/slave_checks.h"
#include "core/compile/status_bytes.h"
#include "core/devices/alarms.h"
#include "core/devices/slots.h"
#include "core/edit/module_edits.h"
#include "core/model/parameter_values.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

constexpr std::size_t kMostReadings = 12;

/// Where later fields cover some bits of a field, it may read a value that is not allowed. Any allowed value that has
/// the same other bits will then do.
std::optional<std::int64_t> allowedValueIn(ByteView bytes, const gsd::Field& field, std::span<const gsd::Field> later) {
    if (const std::int64_t value = field.valueIn(bytes); field.parameter->accepts(value)) {
        return value;
    }
    for (int index = field.offset; index < std::min<int>(field.offset + field.parameter->bytes, bytes.size());
         ++index) {
        int covered = 0;
        for (const gsd::Field& other : later) {
            covered |= other.part == field.part ? other.maskAt(index) : 0;
        }
        Bytes tried = toBytes(bytes);
        for (int bits = 0; covered != 0 && bits <= covered; ++bits) {
            tried[index] = (bytes[index] & ~covered) | (bits & covered);
            if (field.parameter->accepts(field.valueIn(tried))) {
                return field.valueIn(tried);
            }
        }
    }
    return std::nullopt;
}

gsd::FieldValues valuesIn(ByteView bytes, std::span<const gsd::Field> fields, gsd::Part part) {
    gsd::FieldValues values;
    for (; !fields.empty(); fields = fields.subspan(1)) {
        if (const auto value =
                fields.front().part == part ? allowedValueIn(bytes, fields.front(), fields.subspan(1)) : std::nullopt) {
            values[fields.front().key] = *value;
        }
    }
    return values;
}

ByteView after(ByteView bytes, std::size_t length) {
    return bytes.subspan(std::min(length, bytes.size()));
}

/// Gives the station the settings that turn the GSD file's first bytes into `found`.
void readStatusBits(Station& station, ByteView found) {
    const Bytes usual = toBytes(layOut(station).bytesOf({}));
    const auto differs = [&](std::size_t index, std::uint8_t mask) {
        return index < std::min(usual.size(), found.size()) && ((usual[index] ^ found[index]) & mask) != 0;
    };
    if (station.hasWatchdogBaseBit() && differs(0, dp::kDpv1WatchdogBase1Ms)) {
        station.dp.watchdogBase1Ms = (found[0] & dp::kDpv1WatchdogBase1Ms) != 0;
    }
    if (!station.gsd->device.settings.flag(gsd::Key::Dpv1Slave) || found.size() < dp::kDpv1StatusBytes) {
        return;
    }
    if (differs(0, dp::kDpv1Enable)) {
        station.dp.dpv1 = (found[0] & dp::kDpv1Enable) != 0;
    }
    if (differs(0, dp::kDpv1FailSafe)) {
        station.dp.failSafe = (found[0] & dp::kDpv1FailSafe) != 0;
    }
    if (differs(1, kAllAlarms)) {
        station.dp.alarms = found[1] & kAllAlarms;
    }
    if (differs(0, kOtherStatusBits[0]) || differs(1, kOtherStatusBits[1]) || differs(2, kOtherStatusBits[2])) {
        station.dp.dpv1Status = toBytes(found.first(dp::kDpv1StatusBytes));
    }
}

void readParameters(Station& station, ByteView userData, ByteView extData) {
    for (const SlaveLayout::Piece& piece : layOut(station).pieces) {
        const auto fields = gsd::fieldsOf(station.gsd->device, *piece.unit);
        const gsd::FieldValues found = valuesIn(piece.in(userData, extData), fields, piece.part);
        for (const gsd::Field& field : fields) {
            if (found.contains(field.key) && !field.isCalculated()) {
                setValue(station.dp.parametersAt(piece.position), field, found.at(field.key));
            }
        }
    }
    readStatusBits(station, userData);
}

bool hasBytesOf(const SlaveLayout& layout, const FoundSlave& slave) {
    return layout.cfg == slave.cfg &&
           (!slave.prm || (layout.userPrm == slave.prm->userData && layout.extPrm == slave.extPrm));
}

/// Tries every module at every place, and remembers the dead ends.
class Search {
public:
    Search(const FoundSlave& slave, const GsdHandle& gsd) : slave_(slave), device_(gsd->device), reading_{gsd} {
        const std::vector<const gsd::Module*> initial = device_.initialModules();
        const std::size_t pinned = device_.isModular() ? pinnedSlots(device_) : 0;
        pinned_.assign(initial.begin(), initial.begin() + std::min(pinned, initial.size()));
        const SlaveLayout bare = layOut({.gsd = gsd});
        const ByteView prm = slave.prm ? ByteView(slave.prm->userData) : ByteView();
        const std::size_t own = bare.bytesOf({}).size();
        isSafetyApart_ = bare.userPrm.size() > own; // before the header of a joker block
        std::size_t safety = 0;
        for (const dp::PrmBlock& block :
             isSafetyApart_ ? profisafe::blocksAmong(after(prm, own)) : std::vector<dp::PrmBlock>()) {
            safety += block.offset == safety ? block.bytes.size() : 0;
        }
        visit(slave.cfg, {after(prm, bare.userPrm.size() + safety), after(prm, own).first(safety),
                          after(slave.extPrm, bare.extPrm.size())});
    }

    std::vector<Reading> found;

private:
    /// The parameter bytes that no module explains yet, by gsd::Part.
    using Rest = std::array<ByteView, gsd::kParts.size()>;
    /// The length of a module's identifiers, and what it takes from each of those.
    using Lengths = std::array<std::size_t, 1 + gsd::kParts.size()>;
    /// Modules grouped by their lengths, the longest first.
    using Candidates = std::map<Lengths, Reading::Alternatives, std::greater<>>;

    /// Empty unless the parameters go on with those of this module.
    std::optional<Lengths> lengthsOf(const gsd::Module& module, const Rest& rest) const {
        Lengths lengths{module.cfg.size()};
        for (const gsd::Part part : gsd::kParts) {
            const bool isSent = part != gsd::Part::Extended || device_.settings.flag(gsd::Key::ExtPrmSap);
            if (!slave_.prm || !isSent || module.block(part).empty()) {
                continue;
            }
            const auto stream =
                static_cast<std::size_t>(part == gsd::Part::Safety && !isSafetyApart_ ? gsd::Part::Plain : part);
            const ByteView next = after(rest.at(stream), lengths.at(1 + stream));
            const Bytes bytes =
                gsd::buildBytes(device_, module, part, valuesIn(next, gsd::fieldsOf(device_, module), part));
            const std::size_t compared =
                part == gsd::Part::Safety ? std::max<std::size_t>(bytes.size(), 2) - 2 : bytes.size();
            if (bytes.size() > next.size() ||
                !std::ranges::equal(ByteView(bytes).first(compared), next.first(compared))) {
                return std::nullopt;
            }
            lengths.at(1 + stream) += bytes.size();
        }
        return lengths;
    }

    Candidates candidatesFor(ByteView cfg, const Rest& rest) const {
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
            if (const auto lengths = lengthsOf(module, rest)) {
                candidates[*lengths].push_back(&module);
            }
        }
        return candidates;
    }

    void visit(ByteView cfg, const Rest& rest) {
        const std::array place{reading_.modules.size(), cfg.size(), rest[0].size() + rest[1].size(), rest[2].size()};
        if (cfg.empty() && std::ranges::all_of(rest, &ByteView::empty) && found.size() < kMostReadings &&
            givesBytesOf(slave_, reading_)) {
            found.push_back(reading_);
        }
        if (cfg.empty() || found.size() >= kMostReadings || --stepsLeft_ < 0 || deadEnds_.contains(place)) {
            return;
        }
        const std::size_t before = found.size();
        for (auto& [lengths, modules] : candidatesFor(cfg, rest)) {
            std::ranges::stable_partition(modules, [&](const gsd::Module* module) {
                return slave_.matchesOrderNumber(reading_.identifierAt(reading_.modules.size()), *module);
            });
            reading_.modules.push_back(std::move(modules));
            visit(cfg.subspan(lengths[0]),
                  {rest[0].subspan(lengths[1]), rest[1].subspan(lengths[2]), rest[2].subspan(lengths[3])});
            reading_.modules.pop_back();
        }
        if (found.size() == before) {
            deadEnds_.insert(place);
        }
    }

    const FoundSlave& slave_;
    const gsd::Device& device_;
    std::vector<const gsd::Module*> pinned_;
    Reading reading_;
    std::set<std::array<std::size_t, 4>> deadEnds_;
    bool isSafetyApart_ = false;
    int stepsLeft_ = 5000;
};

} // namespace

bool FoundSlave::matchesOrderNumber(std::size_t identifier, const gsd::Module& module) const {
    const QString number = identifier < orderNumbers.size() ? folded(orderNumbers[identifier]) : QString();
    return !number.isEmpty() && folded(toText(module.name)).contains(number);
}

std::size_t Reading::identifierAt(std::size_t position) const {
    std::size_t identifier = 0;
    for (const Alternatives& slot : std::span(modules).first(position)) {
        identifier += dp::decodeConfiguration(slot.front()->cfg).identifiers;
    }
    return identifier;
}

QString Reading::text() const {
    QStringList names;
    for (const Alternatives& slot : modules) {
        names << toText(slot.front()->name).simplified();
    }
    return names.join(" + ");
}

bool givesBytesOf(const FoundSlave& slave, const Reading& reading) {
    const Station station = stationOf(slave, &reading);
    const SlaveLayout layout = layOut(station);
    return !hasErrors(layout.findings) && !hasErrors(checkSlave(station, layout)) && hasBytesOf(layout, slave);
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
    if (!device.isModular() && hasBytesOf(layOut(stationOf(slave, &whole)), slave)) {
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

        const auto usual = dp::WatchdogFactors::atLeast(dp::kWatchdogBase * prm->watchdog.product());
        if (prm->watchdogOn && usual != prm->watchdog) {
            station.dp.watchdogFactor = prm->watchdog.second;
        }
        if (reading) {
            readParameters(station, prm->userData, slave.extPrm);
        } else {
            station.dp.userPrm = prm->userData;
            station.dp.extPrm = slave.extPrm;
            if (dp::looksLikeDpv1(prm->userData) && (prm->userData[0] & dp::kDpv1WatchdogBase1Ms) != 0) {
                station.dp.watchdogBase1Ms = true;
            }
        }
        station.dp.watchdogMs = prm->watchdogTime(station.hasWatchdogBaseBit()).count();
    }
    return station;
}

} // namespace bw::core
