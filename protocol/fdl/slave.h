#pragma once

#include "protocol/base/sleepers.h"
#include "protocol/base/station.h"
#include "protocol/fdl/counters.h"
#include "protocol/fdl/responder.h"

namespace bw::fdl {

/// A passive station: it speaks only when it is asked.
class Slave final : public Station {
public:
    explicit Slave(Address address) : address_(address) {}

    Responder& responder() { return responder_; }

    Address address() const { return address_; }
    void setAddress(Address address) { address_ = address; }
    void setMinTsdr(BitTime delay) { minTsdr_ = delay; }
    BitTime minTsdr() const { return minTsdr_; }
    Counters& counters() { return counters_; }
    BitTime now() const { return now_; }
    Pending<> sleep(BitTime duration) { return sleepers_.until(now_ + duration); }

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return std::min(replyTime(), sleepers_.deadline()); }

private:
    BitTime replyTime() const { return dueReply_.empty() ? kNever : requestEnd_ + minTsdr_; }

    Address address_;
    BitTime minTsdr_ = kCharacter;
    BitTime now_;
    BitTime requestEnd_;
    Framer framer_{kSyncTime};
    Responder responder_;
    Counters counters_;
    Bytes dueReply_;
    Sleepers sleepers_;
};

} // namespace bw::fdl
