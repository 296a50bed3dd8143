#pragma once

#include "protocol/adapter/echo_filter.h"
#include "protocol/sim/adapter.h"

namespace bw::test {

/// A station on a PC, as adapter::PortDriver runs it, behind a simulated adapter.
class BehindAdapter final : public Station {
public:
    BehindAdapter(sim::Bus& bus, Station& station, BaudRate rate, const sim::AdapterHabits& habits)
        : station_(station), echo_(toBitTime(habits.batch * 4, rate)), adapter_(bus, *this, rate, habits) {}

    /// What is attached to the bus.
    sim::Adapter& adapter() { return adapter_; }

    void receive(ByteView bytes, BitTime now) override {
        if (const Bytes heard = echo_.filter(bytes, now); !heard.empty()) {
            station_.receive(heard, now);
        }
    }
    Bytes poll(BitTime now) override {
        receive({}, now);
        Bytes telegram = station_.poll(now);
        if (!telegram.empty() && adapter_.habits().batch.count() > 0) {
            echo_.noteSent(telegram, now);
        }
        return telegram;
    }
    BitTime deadline() const override { return std::min(station_.deadline(), echo_.deadline()); }

private:
    Station& station_;
    adapter::EchoFilter echo_;
    sim::Adapter adapter_;
};

} // namespace bw::test
