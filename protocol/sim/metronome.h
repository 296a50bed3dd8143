#pragma once

#include "protocol/base/station.h"

#include <functional>
#include <map>

namespace bw::sim {

/// Does things at intervals of bus time. It is attached like a station, and never sends.
class Metronome final : public Station {
public:
    void every(BitTime period, BitTime now, std::function<void()> action) {
        beats_.emplace(now + period, Beat{period, std::move(action)});
    }

    void receive(ByteView /*bytes*/, BitTime /*now*/) override {}
    BitTime deadline() const override { return beats_.empty() ? kNever : beats_.begin()->first; }
    Bytes poll(BitTime now) override {
        while (deadline() <= now) {
            auto beat = beats_.extract(beats_.begin());
            beat.mapped().action();
            beat.key() = now + beat.mapped().period;
            beats_.insert(std::move(beat));
        }
        return {};
    }

private:
    struct Beat {
        BitTime period;
        std::function<void()> action;
    };

    std::multimap<BitTime, Beat> beats_;
};

} // namespace bw::sim
