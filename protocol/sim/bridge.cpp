#include "protocol/sim/bridge.h"

namespace bw::sim {

void Bridge::fromOutside(ByteView bytes, BitTime now) {
    framer_.push(bytes, now);
    collect();
}

void Bridge::collect() {
    while (const auto piece = framer_.next()) {
        queue_.push_back(toBytes(piece->raw));
    }
}

void Bridge::receive(ByteView bytes, BitTime now) {
    append(heard_, bytes);
    busyUntil_ = now + wireTime(kPieceSize); // another piece may be on its way
}

BitTime Bridge::nextStart() const {
    return queue_.empty() ? kNever : busyUntil_ + kSyncTime;
}

Bytes Bridge::poll(BitTime now) {
    if (now >= framer_.deadline()) {
        framer_.giveUp();
        collect();
    }
    if (now < nextStart()) {
        return {};
    }
    Bytes telegram = std::move(queue_.front());
    queue_.pop_front();
    busyUntil_ = now + wireTime(telegram.size() + kPieceSize);
    return telegram;
}

} // namespace bw::sim
