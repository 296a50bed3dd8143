#pragma once

#include "protocol/capture/telegram.h"

#include <expected>
#include <memory>

struct pcap_dumper;

/// Reads and writes capture files through libpcap. Paths are in UTF-8.
namespace bw::capture {

constexpr int kProfibusLinkType = 257;

/// Whether the first four bytes of a file mark it as a capture file that libpcap reads.
bool isPcap(ByteView start);

struct PcapFacts {
    int linkType = 0;
    std::int64_t packets = 0;
    std::int64_t shortened = 0; ///< packets of which only a part was kept
    bool endsEmpty = false;     ///< as a file does that was filled with zeros in a power cut
    std::string breakOff{};     ///< The error text of libpcap, if the file could not be read to its end.
};

/// Reads a pcap or pcapng file into `sink`. It reads no packets unless the link type is PROFIBUS, and stops when
/// `shouldContinue` returns false.
std::expected<PcapFacts, std::string> readPcap(const std::string& path, const PacketSink& sink,
                                               const std::function<bool(std::int64_t bytes)>& shouldContinue);

/// Writes a pcap file with time stamps in nanoseconds and one packet per telegram.
class PcapWriter {
public:
    static std::expected<PcapWriter, std::string> create(const std::string& path);

    void write(Time time, ByteView bytes);
    /// The same, with an empty packet before it if its number does not follow on. That marks a hole.
    void write(const Telegram& telegram);
    /// Returns the system's error text if anything so far could not be written.
    std::expected<void, std::string> flush();
    std::int64_t size() const { return size_; }

private:
    explicit PcapWriter(pcap_dumper* dumper);

    std::unique_ptr<pcap_dumper, void (*)(pcap_dumper*)> dumper_;
    std::int64_t size_;
    std::optional<std::int64_t> lastNumber_;
};

} // namespace bw::capture
