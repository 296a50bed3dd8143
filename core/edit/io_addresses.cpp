#include "core/edit/io_addresses.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

AddressTable tableOf(const Project& project) {
    AddressTable table;
    for (const Station* station : project.byAddress()) {
        if (station->isDpSlave()) {
            addRanges(table, project, *station, layOut(*station));
        }
    }
    assignAddresses(table);
    return table;
}

IoMap& mapOf(Project& project, const IoRange& range) {
    return project.find(range.id)->dp.ioAt(range.position);
}

std::optional<int>& earlierOf(Project& project, const IoRange& range) {
    return mapOf(project, range).earlier.at(static_cast<std::size_t>(range.direction));
}

std::optional<StationId> masterIdOf(const Project& project, StationId slave) {
    const Station* master = project.masterOf(*project.find(slave));
    return master ? std::optional(master->id) : std::nullopt;
}

} // namespace

QString KeptAddress::text() const {
    IoRange moved = range;
    moved.address = wouldBe;
    const QString place = range.slot ? compose(tr("station %1, slot %2"), range.station, *range.slot)
                                     : compose(tr("station %1"), range.station);
    return compose(tr("%1 from %2 to %3"), place, addressText(range), addressText(moved));
}

std::vector<KeptAddress> changeKeepingAddresses(Project& project, const std::function<void(Project&)>& change) {
    // The marks travel with their modules, wherever the change puts those.
    std::map<StationId, std::optional<StationId>> masters;
    for (const IoRange& range : tableOf(project)) {
        earlierOf(project, range) = range.isUserSet ? std::nullopt : std::optional(range.address);
        masters[range.id] = masterIdOf(project, range.id);
    }
    change(project);

    std::vector<KeptAddress> kept;
    AddressTable table = tableOf(project);
    const AddressTable unkept = table;
    // Keeping one range can push a new one into the place of another.
    for (std::size_t before = std::numeric_limits<std::size_t>::max();
         std::exchange(before, kept.size()) != kept.size(); assignAddresses(table)) {
        for (std::size_t index = 0; index < table.size(); ++index) {
            IoRange& range = table[index];
            const auto earlier = earlierOf(project, range);
            if (earlier && !range.isUserSet && range.address != *earlier &&
                masters[range.id] == masterIdOf(project, range.id)) {
                const int wouldBe = unkept[index].address == *earlier ? range.address : unkept[index].address;
                range.address = *earlier;
                range.isUserSet = true;
                mapOf(project, range).addressOf(range.direction) = earlier;
                kept.push_back({range, wouldBe});
            }
        }
    }
    for (Station& station : project.stations) {
        station.dp.io.earlier = {};
        std::ranges::for_each(station.dp.modules, [](PluggedModule& module) { module.io.earlier = {}; });
    }
    return kept;
}

QString keptText(const std::vector<KeptAddress>& kept) {
    constexpr std::size_t kMostListed = 3;
    QStringList moves;
    std::ranges::transform(std::span(kept).first(std::min(kept.size(), kMostListed)), std::back_inserter(moves),
                           &KeptAddress::text);
    if (kept.size() > kMostListed) {
        moves << compose(tr("and %1 more"), kept.size() - kMostListed);
    }
    return compose(tr("These I/O addresses would have moved, and were kept where they are: %1."), moves.join("; "));
}

void releaseAddresses(Project& project, const std::vector<KeptAddress>& kept) {
    for (const KeptAddress& one : kept) {
        mapOf(project, one.range).addressOf(one.range.direction).reset();
    }
}

int fixAddresses(Project& project) {
    int count = 0;
    for (const IoRange& range : tableOf(project)) {
        mapOf(project, range).addressOf(range.direction) = range.address;
        count += range.isUserSet ? 0 : 1;
    }
    return count;
}

Signal& ownSignal(Project& project, const IoRange& range, const Signal& signal) {
    std::vector<Signal>& named = mapOf(project, range).named;
    const auto own = std::ranges::find_if(
        named, [&](const Signal& other) { return other.isSamePlace(signal) && other.name == signal.name; });
    return own == named.end() ? named.emplace_back(signal) : *own;
}

} // namespace bw::core
