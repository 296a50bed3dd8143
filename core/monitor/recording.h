#pragma once

#include "core/base/result.h"
#include "protocol/capture/pcap_file.h"

#include <QStringList>

namespace bw::core {

/// Telegrams on their way into one pcap file, or into a row of them that goes on for days.
class Recording {
public:
    struct Settings {
        QString path;
        /// With it, the files are numbered: line-00001.pcap. The numbers go on from those that are there.
        std::optional<std::int64_t> bytesPerFile{};
        std::optional<int> filesToKeep{}; ///< of those that it has written itself
    };

    static Result<Recording> start(const Settings& settings);

    void write(const capture::Telegram& telegram);
    /// Fails if anything could not be written. It has then ended.
    Result<> flush();

private:
    explicit Recording(Settings settings) : settings_(std::move(settings)) {}

    void openNext();
    void fail(const std::string& cause);

    Settings settings_;
    std::optional<capture::PcapWriter> writer_;
    QStringList files_;
    std::int64_t number_ = 0;
    Result<> state_;
};

} // namespace bw::core
