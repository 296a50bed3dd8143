#pragma once

#include "core/monitor/live_list.h"
#include "core/session/procedure.h"

/// The two ways to a live list: asking, and listening.
namespace bw::core {

/// Asks every address, and then every slave for its diagnosis.
Task<Result<LiveList>> scanBus(Online online);
/// Sends nothing, and lists who has spoken within `time`. Stopping it ends the time early.
Task<Result<LiveList>> listenToBus(Online online, std::chrono::milliseconds time);

} // namespace bw::core
