#pragma once

#include "core/monitor/dissector.h"
#include "protocol/capture/statistics.h"
#include "protocol/capture/store.h"

namespace bw::ui {

/// What the panes of a monitor page show.
struct Traffic {
    capture::Store telegrams{};
    capture::Statistics statistics{};
    std::unique_ptr<core::Dissector> names = std::make_unique<core::Dissector>();
};

} // namespace bw::ui
