#include "core/compile/address_table.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

using Image = std::pair<std::optional<int>, Direction>;

bool isInImage(const IoRange& range) {
    return range.address >= 0 && range.address <= kProcessImageBytes - range.length;
}

/// The ranges for which `counts` is true, grouped by process image and sorted by address.
std::map<Image, std::vector<const IoRange*>> imagesOf(const AddressTable& table, auto counts) {
    std::map<Image, std::vector<const IoRange*>> images;
    for (const IoRange& range : table) {
        if (counts(range)) {
            images[{range.master, range.direction}].push_back(&range);
        }
    }
    for (auto& [image, ranges] : images) {
        std::ranges::stable_sort(ranges, {}, &IoRange::address);
    }
    return images;
}

StationFindings findingsAt(const Station& slave, std::optional<std::size_t> position, Findings& findings) {
    return position ? StationFindings(slave, findings).inSlot(*position) : StationFindings(slave, findings);
}

void checkSignals(const IoMap& io, ByteView cfg, const StationFindings& findings) {
    std::set<QString> names;
    for (const Signal& signal : io.named) {
        const int length = lengthIn(cfg, signal.direction);
        if (signal.byte < 0 || signal.byte > length - infoOf(signal.type).length) {
            findings.error(Rule::SignalRange, "signals",
                           compose(signal.direction == Direction::In
                                       ? tr("the signal \"%1\", a %2 at byte %3, lies outside its %4 input bytes.")
                                       : tr("the signal \"%1\", a %2 at byte %3, lies outside its %4 output bytes."),
                                   signal.name, infoOf(signal.type).key, signal.byte, length));
        } else if (signal.bit < 0 || signal.bit > (signal.type == SignalType::Bit ? 7 : 0)) {
            findings.error(Rule::SignalRange, "signals",
                           compose(tr("the signal \"%1\" has the bit number %2. Only a bit has one, from 0 to 7."),
                                   signal.name, signal.bit));
        } else if (signal.scale && !signal.scale->isUsable()) {
            findings.warning(
                Rule::SignalRange, "signals",
                compose(tr("the scale of the signal \"%1\" needs two different points, so it is not used."),
                        signal.name));
        } else if (signal.name.trimmed().isEmpty() || !names.insert(signal.name).second) {
            findings.warning(Rule::SignalName, "signals",
                             compose(tr("the signal at byte %1 needs a name of its own."), signal.byte));
        }
    }
}

void checkSignals(const Station& slave, Findings& findings) {
    checkSignals(slave.dp.io, slave.gsd ? Bytes() : slave.dp.cfg, StationFindings(slave, findings));
    ByteView rest = slave.hasNamedSlots() ? ByteView(slave.dp.cfg) : ByteView();
    for (std::size_t position = 0; !rest.empty() && position < slave.dp.modules.size(); ++position) {
        checkSignals(slave.dp.modules[position].io, dp::firstIdentifier(rest), findingsAt(slave, position, findings));
        rest = rest.subspan(dp::firstIdentifier(rest).size());
    }
    for (std::size_t position = 0; slave.gsd && position < slave.dp.modules.size(); ++position) {
        const PluggedModule& plugged = slave.dp.modules[position];
        if (const gsd::Module* module = plugged.io.named.empty() ? nullptr : plugged.findIn(slave.gsd->device)) {
            checkSignals(plugged.io, module->cfg, findingsAt(slave, position, findings));
        }
    }
}

} // namespace

int lengthIn(ByteView cfg, Direction direction) {
    const dp::Configuration lengths = dp::decodeConfiguration(cfg);
    return direction == Direction::In ? lengths.inputBytes : lengths.outputBytes;
}

ByteView IoRange::in(ByteView data) const {
    return std::ssize(data) < offset + length ? ByteView() : data.subspan(offset, length);
}

const PackedModule* IoRange::packedAt(const Signal& signal) const {
    const auto found =
        std::ranges::find_if(packed, [&](const PackedModule& it) { return it.channelOf(signal).has_value(); });
    return found == packed.end() ? nullptr : &*found;
}

std::optional<int> IoRange::slotOf(const Signal& signal) const {
    const PackedModule* owner = packedAt(signal);
    return owner ? owner->slot : slot;
}

QString IoRange::slotsText() const {
    QString text = slot ? toText(*slot) : QString();
    for (const PackedModule& other : packed) {
        text += '+' + toText(other.slot);
    }
    return text;
}

void addRanges(AddressTable& table, const Project& project, const Station& slave, const SlaveLayout& layout) {
    const Station* master = project.masterOf(slave);
    const std::vector<PackedModule> packed = packedModulesOf(slave, layout);
    std::map<Direction, int> offsets;
    const auto add = [&](std::optional<std::size_t> position, const QString& module, const Bytes& cfg) {
        for (const Direction direction : kDirections) {
            const auto isUserSet = slave.dp.ioAt(position).addressOf(direction);
            if (const int length = lengthIn(cfg, direction); length > 0) {
                table.push_back({slave.id, slave.address, master ? std::optional(master->address) : std::nullopt,
                                 position, position ? std::optional(slave.slotNumber(*position)) : std::nullopt, module,
                                 cfg, direction, offsets[direction], length, isUserSet.value_or(0),
                                 isUserSet.has_value()});
                const auto& safety = position ? layout.modules[*position].safety : std::nullopt;
                table.back().safetyTrailer = safety ? std::min(safety->trailerLength(), length) : 0;
                std::ranges::copy_if(packed, std::back_inserter(table.back().packed), [&](const PackedModule& it) {
                    return it.host == position && it.direction == direction;
                });
                offsets[direction] += length;
            }
        }
    };
    if (!slave.gsd && !slave.hasNamedSlots()) {
        add(std::nullopt, toText(layout.cfg), layout.cfg);
        return;
    }
    for (std::size_t position = 0; position < std::min(layout.modules.size(), slave.dp.modules.size()); ++position) {
        add(position, slave.dp.modules[position].name, layout.modules[position].cfg);
    }
}

void assignAddresses(AddressTable& table) {
    auto isUserSet = imagesOf(table, [](const IoRange& range) { return range.isUserSet && isInImage(range); });
    std::map<Image, int> next;
    for (IoRange& range : table) {
        if (range.isUserSet) {
            continue;
        }
        const Image image(range.master, range.direction);
        const auto aligned = [&](int address) { return range.length > 1 ? address + address % 2 : address; };
        range.address = aligned(next[image]);
        for (const IoRange* taken : isUserSet[image]) {
            if (taken->address < range.address + range.length && range.address < taken->address + taken->length) {
                range.address = aligned(taken->address + taken->length);
            }
        }
        next[image] = range.address + range.length;
    }
}

Findings checkAddresses(const Project& project, const AddressTable& table) {
    Findings findings;
    const auto at = [&](const IoRange& range) { return findingsAt(*project.find(range.id), range.position, findings); };
    for (const IoRange& range : table) {
        if (!isInImage(range)) {
            at(range).error(Rule::IoRange, "io_address",
                            compose(tr("its %1 bytes at %2 lie outside the process image, which is from 0 to %3."),
                                    range.length, range.address, kProcessImageBytes - 1));
        }
    }
    for (const auto& [image, ranges] : imagesOf(table, isInImage)) {
        const IoRange* furthest = nullptr;
        for (const IoRange* range : ranges) {
            if (furthest && range->address < furthest->address + furthest->length) {
                at(*range).error(Rule::IoOverlap, "io_address",
                                 compose(tr("%1 overlaps %2 of station %3, \"%4\". Move one, or leave it automatic."),
                                         addressText(*range), addressText(*furthest), furthest->station,
                                         furthest->module));
            }
            if (!furthest || range->address + range->length > furthest->address + furthest->length) {
                furthest = range;
            }
        }
    }
    for (const Station& station : project.stations) {
        if (station.isDpSlave()) {
            checkSignals(station, findings);
        }
    }
    return findings;
}

QString addressText(const IoRange& range) {
    const QString first = addressText(range, Signal{.type = SignalType::Uint8});
    return range.length == 1 ? first : compose("%1..%2", first, std::int64_t{range.address} + range.length - 1);
}

QString addressText(const IoRange& host, const PackedModule& module) {
    const auto bitText = [&](int bit) { return addressText(host, Signal{.byte = bit / 8, .bit = bit % 8}); };
    return bitText(module.firstBit) + ".." + bitText(module.firstBit + module.channels - 1).section(' ', 1);
}

QString addressText(const IoRange& range, const Signal& signal) {
    const QString byte = compose("%1 %2", range.direction == Direction::In ? tr("I") : tr("Q"),
                                 std::int64_t{range.address} + signal.byte);
    return signal.type == SignalType::Bit ? compose("%1.%2", byte, signal.bit) : byte;
}

} // namespace bw::core
