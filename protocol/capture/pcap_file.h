#pragma once

#include "protocol/capture/telegram.h"

#include <expected>
#include <memory>

struct pcap_dumper;

/// Capture files through libpcap. Paths are in the encoding of the C library.
namespace bw::capture {

constexpr int kProfibusLinkType = 257;

/// By the first four bytes.
bool isPcap(ByteView start);

struct PcapFacts {
    int linkType = 0;
    std::int64_t packets = 0;
    std::int64_t shortened = 0; ///< packets of which only a part was kept
    std::string breakOff{};     ///< libpcap's words, if the file could not be read to its end
};

/// pcap or pcapng. It reads no packet of another link type, and ends early when `goesOn` says no.
std::expected<PcapFacts, std::string> readPcap(const std::string& path, const PacketSink& sink,
                                               const std::function<bool(std::int64_t bytes)>& goesOn);

/// A pcap file with times in nanoseconds, a packet for each telegram.
class PcapWriter {
public:
    static std::expected<PcapWriter, std::string> create(const std::string& path);

    void write(Time time, ByteView bytes);
    /// Fails, with the system's words, if anything so far could not be written.
    std::expected<void, std::string> flush();
    std::int64_t size() const { return size_; }

private:
    explicit PcapWriter(pcap_dumper* dumper);

    std::unique_ptr<pcap_dumper, void (*)(pcap_dumper*)> dumper_;
    std::int64_t size_;
};

} // namespace bw::capture
