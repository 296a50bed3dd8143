#pragma once

#include "protocol/base/station.h"

#include <deque>
#include <utility>

namespace bw::test {

/// A station behind a USB adapter: what it hears comes late, and in pieces.
class Laggard final : public Station {
public:
    struct Habits {
        BitTime delay{};
        std::size_t pieceSize = 255;
        Bytes strays{}; ///< before every answer
    };

    Laggard(Station& station, Habits habits) : station_(station), habits_(std::move(habits)) {}

    void receive(ByteView bytes, BitTime now) override {
        if (std::exchange(hasSent_, false) && !habits_.strays.empty()) {
            onTheWay_.emplace_back(now + habits_.delay, habits_.strays);
        }
        for (std::size_t start = 0; start < bytes.size(); start += habits_.pieceSize) {
            onTheWay_.emplace_back(now + habits_.delay,
                                   toBytes(bytes.subspan(start, std::min(habits_.pieceSize, bytes.size() - start))));
        }
    }

    Bytes poll(BitTime now) override {
        for (; !onTheWay_.empty() && onTheWay_.front().first <= now; onTheWay_.pop_front()) {
            station_.receive(onTheWay_.front().second, now);
        }
        Bytes telegram = station_.poll(now);
        hasSent_ = hasSent_ || !telegram.empty();
        return telegram;
    }

    BitTime deadline() const override {
        return std::min(station_.deadline(), onTheWay_.empty() ? kNever : onTheWay_.front().first);
    }

private:
    Station& station_;
    Habits habits_;
    std::deque<std::pair<BitTime, Bytes>> onTheWay_;
    bool hasSent_ = false;
};

} // namespace bw::test
