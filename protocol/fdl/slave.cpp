#include "protocol/fdl/slave.h"

#include <utility>

namespace bw::fdl {

void Slave::receive(ByteView bytes, BitTime now) {
    now_ = now;
    dueReply_.clear(); // the master has moved on, and we would talk into its telegram
    framer_.push(bytes, now);
    while (const auto piece = framer_.next()) {
        counters_.note(*piece);
        const auto& frame = piece->frame;
        if (frame && !piece->stale && frame->isRequest() &&
            (frame->destination == address_ || frame->destination == kBroadcast)) {
            requestEnd_ = now;
            dueReply_ = responder_.answer(*frame, StationType::Slave);
        }
    }
}

Bytes Slave::poll(BitTime now) {
    now_ = now;
    sleepers_.wake(now);
    return now >= replyTime() ? std::exchange(dueReply_, {}) : Bytes{};
}

} // namespace bw::fdl
