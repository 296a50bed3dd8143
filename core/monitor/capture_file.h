#pragma once

#include "core/base/files.h"
#include "core/base/finding.h"
#include "core/model/project.h"
#include "core/monitor/incident.h"
#include "protocol/capture/statistics.h"
#include "protocol/capture/store.h"

#include <stop_token>

namespace bw::core {

constexpr int kLogLimitMegabytes = 256;
/// The most memory for telegrams: kStoreLimit for a file, and kRingLimit for a live bus.
constexpr std::size_t kStoreLimit = std::size_t{1024} * kMegabyte;
constexpr std::size_t kRingLimit = std::size_t{256} * kMegabyte;

struct CaptureReading {
    /// `line` is 0 unless it is a hex log.
    std::function<void(const capture::Telegram&, int line)> onTelegram{};
    std::function<void(int percent)> progress{};
    std::stop_token stop{};
    std::optional<BaudRate> assumedRate{}; ///< It turns the sample numbers of a sigrok export into times.
    capture::PacketSink onPacket{};
    lli::Wire wire{};
};

struct CaptureFacts {
    capture::Statistics statistics{};
    Findings findings{}; ///< about the file
};

/// Reads pcap, pcapng, a hex log, a logic analyser's export or raw bytes, told apart by content. A truncated file gives
/// what it holds, and a warning.
Result<CaptureFacts> readCapture(const QString& path, const CaptureReading& reading = {});

/// Adds the incidents of a capture to a logbook. `facts` are from an earlier reading of it. A file without dates is
/// taken to have ended when it was last written.
Result<> logCapture(const QString& path, const CaptureFacts& facts, const Project& names, const LogSink& sink);

/// A sentence for whoever has just written a pcap file.
QString wiresharkText();

using TelegramSink = std::function<void(const capture::Telegram&)>;

/// Writes the telegrams that `source` passes to its sink as pcap, all or nothing. Returns how many were written.
Result<std::int64_t> writeCapture(const QString& path, const std::function<Result<>(const TelegramSink&)>& source);

/// Writes the telegrams of `store` that pass `filter` as pcap. Returns how many were written.
Result<std::int64_t> writeCapture(const QString& path, const capture::Store& store,
                                  const std::function<bool(const capture::Telegram&)>& filter = {});

} // namespace bw::core
