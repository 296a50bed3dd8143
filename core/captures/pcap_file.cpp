#include "core/captures/pcap_file.h"

#include "core/base/system.h"
#include "protocol/capture/cutter.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <mutex>
#include <utility>

#include <pcap/pcap.h>

namespace bw::capture {
namespace {

using Handle = std::unique_ptr<pcap_t, decltype(&pcap_close)>;

constexpr std::int64_t kFileHeader = 24;
constexpr std::int64_t kPacketHeader = 16;
constexpr int kLongestPacket = 65'535;

/// Otherwise libpcap takes a path on Windows to be in the local code page.
void useUtf8() {
    static std::once_flag once;
    std::call_once(once, [] {
        std::array<char, PCAP_ERRBUF_SIZE> error{};
        pcap_init(PCAP_CHAR_ENC_UTF_8, error.data());
    });
}

struct Reading {
    const PacketSink& sink;
    PcapFacts facts;
    std::int64_t bytes = kFileHeader;
};

// NOLINTNEXTLINE(readability-non-const-parameter): libpcap gives the type
void takePacket(u_char* user, const pcap_pkthdr* header, const u_char* data) {
    constexpr std::int64_t kLatestSecond = 9'000'000'000; // what nanoseconds in 64 bits can hold

    Reading& reading = *reinterpret_cast<Reading*>(user);
    PcapFacts& facts = reading.facts;
    ++facts.packets;
    if (header->caplen < header->len) {
        ++facts.shortened;
    }
    reading.bytes += kPacketHeader + header->caplen;
    const bool followsHole = std::exchange(facts.endsEmpty, header->len == 0);
    if (header->len > 0) {
        const std::chrono::seconds seconds(std::clamp<std::int64_t>(header->ts.tv_sec, 0, kLatestSecond));
        split({.time = seconds + Time(header->ts.tv_usec), .bytes = {data, header->caplen}, .followsHole = followsHole},
              reading.sink);
    }
}

} // namespace

bool isPcap(ByteView start) {
    constexpr std::array<std::uint64_t, 5> kMagics{0xA1B2C3D4, 0xD4C3B2A1, 0xA1B23C4D, 0x4D3CB2A1, 0x0A0D0D0A};
    return start.size() >= 4 && std::ranges::count(kMagics, numberOf(start.first(4))) > 0;
}

std::expected<PcapFacts, std::string> readPcap(const std::string& path, const PacketSink& sink,
                                               const std::function<bool(std::int64_t bytes)>& shouldContinue) {
    constexpr int kPacketsPerLook = 1 << 16;
    constexpr std::size_t kBufferBytes = 1 << 17;
    useUtf8();
    std::vector<char> buffer(kBufferBytes);
    std::array<char, PCAP_ERRBUF_SIZE> error{};
    const Handle file(pcap_open_offline_with_tstamp_precision(path.c_str(), PCAP_TSTAMP_PRECISION_NANO, error.data()),
                      pcap_close);
    if (!file) {
        return std::unexpected(error.data());
    }
    core::prepareForBulkReading(pcap_file(file.get()), buffer);
    Reading reading{sink, {pcap_datalink(file.get())}};
    for (int count = kPacketsPerLook;
         reading.facts.linkType == kProfibusLinkType && count > 0 && shouldContinue(reading.bytes);) {
        count = pcap_dispatch(file.get(), kPacketsPerLook, takePacket, reinterpret_cast<u_char*>(&reading));
        if (count == PCAP_ERROR) {
            reading.facts.breakOff = pcap_geterr(file.get());
        }
    }
    return reading.facts;
}

PcapWriter::PcapWriter(pcap_dumper* dumper) : dumper_(dumper, pcap_dump_close), size_(kFileHeader) {}

std::expected<PcapWriter, std::string> PcapWriter::create(const std::string& path) {
    useUtf8();
    const Handle kind(
        pcap_open_dead_with_tstamp_precision(kProfibusLinkType, kLongestPacket, PCAP_TSTAMP_PRECISION_NANO),
        pcap_close);
    pcap_dumper* dumper = kind ? pcap_dump_open(kind.get(), path.c_str()) : nullptr;
    if (!dumper) {
        return std::unexpected(std::strerror(errno));
    }
    return PcapWriter(dumper);
}

void PcapWriter::write(Time time, ByteView bytes) {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
    pcap_pkthdr header{};
    header.ts.tv_sec = seconds.count();
    header.ts.tv_usec = (time - seconds).count();
    header.caplen = header.len = bytes.size();
    pcap_dump(reinterpret_cast<u_char*>(dumper_.get()), &header, bytes.data());
    size_ += kPacketHeader + std::ssize(bytes);
}

void PcapWriter::write(const Telegram& telegram) {
    const auto before = std::exchange(lastNumber_, telegram.number);
    if (before && (telegram.number != *before + 1 || telegram.has(Summary::AfterHole))) {
        write(telegram.time, telegram.raw.first(0));
    }
    write(telegram.time, telegram.raw);
}

std::expected<void, std::string> PcapWriter::flush() {
    // pcap_dump tells of no failure; the stream remembers it.
    if (pcap_dump_flush(dumper_.get()) != 0 || std::ferror(pcap_dump_file(dumper_.get())) != 0) {
        return std::unexpected(std::strerror(errno));
    }
    return {};
}

} // namespace bw::capture
