#include "core/monitor/changed_bits.h"

#include "core/explain/signal_values.h"

#include <algorithm>

namespace bw::core {

bool ChangedBits::take(const PlantView& view) {
    bool hasNews = false;
    for (const SlaveView& slave : view.slaves) {
        for (const Direction direction : kDirections) {
            const Bytes& now = direction == Direction::In ? slave.inputs : slave.outputs;
            Data& data = data_[{slave.address.value(), direction}];
            if (slave.state != SlaveState::DataExchange) {
                continue;
            }
            if (data.first.size() != now.size()) {
                data = {now, Bytes(now.size())};
            }
            for (std::size_t byte = 0; byte < now.size(); ++byte) {
                const auto bits = static_cast<std::uint8_t>(data.changed[byte] | (data.first[byte] ^ now[byte]));
                hasNews = std::exchange(data.changed[byte], bits) != bits || hasNews;
            }
        }
    }
    return hasNews;
}

bool ChangedBits::hasChanged(const IoRange& range, const Signal& signal) const {
    const auto data = data_.find({range.station, range.direction});
    const auto value = data == data_.end() ? std::nullopt : valueOf(signal, range.in(data->second.changed));
    if (!value) {
        return false;
    }
    return signal.type == SignalType::Bit ? value->number != 0 : std::ranges::any_of(value->bytes, std::identity());
}

} // namespace bw::core
