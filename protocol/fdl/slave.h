#pragma once

#include "protocol/base/station.h"
#include "protocol/fdl/framer.h"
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
    BitTime now() const { return now_; }

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return dueReply_.empty() ? kNever : requestEnd_ + minTsdr_; }

private:
    Address address_;
    BitTime minTsdr_ = kCharacter;
    BitTime now_;
    BitTime requestEnd_;
    Framer framer_{kSyncTime};
    Responder responder_;
    Bytes dueReply_;
};

} // namespace bw::fdl
