#include "core/compile/packed_modules.h"

#include "core/compile/address_table.h"
#include "core/devices/module_groups.h"

namespace bw::core {
namespace {

/// The data of a module that later ones may fill up.
struct OpenBits {
    std::size_t host = 0;
    int used = 0;
    int all = 0;
};

bool hasNoData(ByteView cfg) {
    return lengthIn(cfg, Direction::In) + lengthIn(cfg, Direction::Out) == 0;
}

} // namespace

std::optional<int> PackedModule::channelOf(const Signal& signal) const {
    const int channel = signal.byte * 8 + signal.bit - firstBit;
    return signal.type == SignalType::Bit && signal.direction == direction && channel >= 0 && channel < channels
               ? std::optional(channel)
               : std::nullopt;
}

std::vector<PackedModule> packedModulesOf(const Station& slave, const SlaveLayout& layout) {
    const std::size_t count = std::min(layout.modules.size(), slave.dp.modules.size());
    if (std::ranges::none_of(layout.modules, [](const auto& module) { return hasNoData(module.cfg); })) {
        return {};
    }
    std::vector<PackedModule> packed;
    std::map<Direction, OpenBits> open;
    for (std::size_t position = 0; position < count; ++position) {
        const Bytes& cfg = layout.modules[position].cfg;
        const QString& name = slave.dp.modules[position].name;
        const auto channels = digitalChannelsOf(name);
        for (const Direction direction : kDirections) {
            const int bits = 8 * lengthIn(cfg, direction);
            const int own = channels && channels->areOutputs == (direction == Direction::Out) ? channels->count : 0;
            OpenBits& host = open[direction];
            if (bits > 0 && own > 0) {
                host = {position, own, bits};
            } else if (own > 0 && hasNoData(cfg) && host.used + own <= host.all) {
                packed.push_back({position, host.host, slave.slotNumber(position), name, direction, host.used, own});
                host.used += own;
            } else if (own > 0 || bits == 8 || (!channels && hasNoData(cfg) && name.contains('*'))) {
                host = {}; // It takes bits, and we cannot tell which. Vendors mark packed modules with a star.
            }
        }
    }
    return packed;
}

} // namespace bw::core
