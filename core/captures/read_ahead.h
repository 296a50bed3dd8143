#pragma once

#include "protocol/capture/telegram.h"

namespace bw::core {

/// Calls `read` on a second thread, while this thread hands its packets to `sink`, in their order. Reading a pcap file
/// takes about as long as following its traffic. No packet may be longer than a frame, which `split` sees to. Only its
/// time, bytes and `followsHole` are kept.
void readAhead(const std::function<void(const capture::PacketSink&)>& read, const capture::PacketSink& sink);

} // namespace bw::core
