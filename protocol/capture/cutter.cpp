#include "protocol/capture/cutter.h"

#include <algorithm>
#include <utility>

namespace bw::capture {
namespace {

bool isOneTelegram(ByteView bytes) {
    constexpr auto kSd2 = static_cast<std::uint8_t>(fdl::Kind::Sd2);
    // Most telegrams have a header that vouches for their length, which saves decoding them twice.
    if (bytes.size() > fdl::kAroundSd2Body && bytes[0] == kSd2 && bytes[3] == kSd2 && bytes[1] == bytes[2] &&
        bytes[1] + fdl::kAroundSd2Body == bytes.size()) {
        return bytes.size() <= fdl::kMaxFrameLength;
    }
    const auto outcome = fdl::decode(bytes);
    const auto* decoded = std::get_if<fdl::Decoded>(&outcome);
    return decoded && decoded->length == bytes.size();
}

} // namespace

Cutter::Cutter(BaudRate rate, BitTime longestPause, Time origin, PacketSink sink)
    : rate_(rate), longestPause_(longestPause), origin_(origin), sink_(std::move(sink)), framer_(longestPause) {}

void Cutter::push(ByteView bytes, BitTime now) {
    noteSilenceUntil(now - wireTime(bytes.size()));
    framer_.push(bytes, now);
    held_ += bytes.size();
    lastEnd_ = now;
    drain();
}

void Cutter::wait(BitTime now) {
    noteSilenceUntil(now - wireTime(fdl::kMaxFrameLength)); // a piece is pushed only once it has ended
}

void Cutter::noteSilenceUntil(BitTime time) {
    if (time - lastEnd_ >= longestPause_) {
        framer_.giveUp();
        drain();
        deliverGarbage();
    }
}

void Cutter::drain() {
    while (const auto piece = framer_.next()) {
        const BitTime start = lastEnd_ - wireTime(held_);
        held_ -= piece->raw.size();
        if (piece->frame) {
            deliverGarbage();
            deliver(start, piece->raw);
            continue;
        }
        if (garbage_.empty()) {
            garbageStart_ = start;
        }
        append(garbage_, piece->raw);
        if (garbage_.size() >= fdl::kMaxFrameLength) {
            deliverGarbage();
        }
    }
}

void Cutter::deliverGarbage() {
    for (std::size_t done = 0; done < garbage_.size(); done += fdl::kMaxFrameLength) {
        deliver(garbageStart_,
                ByteView(garbage_).subspan(done, std::min(fdl::kMaxFrameLength, garbage_.size() - done)));
    }
    garbage_.clear();
}

void Cutter::deliver(BitTime start, ByteView bytes) {
    // Bytes that were held back seem to overlap those before them. A pty can be faster than its rate, too.
    start = std::min(std::max(start, deliveredUntil_), lastEnd_);
    deliveredUntil_ = std::min(start + wireTime(bytes.size()), lastEnd_);
    sink_({origin_ + toDuration(start, rate_), bytes});
}

void split(const Packet& packet, const PacketSink& sink) {
    if (isOneTelegram(packet.bytes)) {
        sink(packet);
        return;
    }
    bool followsHole = packet.followsHole;
    Cutter cutter(BaudRate::M12, 1_bits, {}, [&](const Packet& part) {
        sink({.time = packet.time,
              .bytes = part.bytes,
              .line = packet.line,
              .followsHole = std::exchange(followsHole, false)});
    });
    cutter.push(packet.bytes, wireTime(packet.bytes.size()));
    cutter.wait(kNever);
}

} // namespace bw::capture
