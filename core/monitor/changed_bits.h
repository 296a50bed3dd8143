#pragma once

#include "core/compile/address_table.h"
#include "core/monitor/plant_view.h"

#include <map>

namespace bw::core {

/// Remembers which bits of the slaves' data have changed since it first saw them.
class ChangedBits {
public:
    /// Returns whether a bit has changed for the first time.
    bool take(const PlantView& view);
    bool hasChanged(const IoRange& range, const Signal& signal) const;

private:
    struct Data {
        Bytes first{};
        Bytes changed{};
    };

    std::map<std::pair<int, Direction>, Data> data_;
};

} // namespace bw::core
