#pragma once

#include "protocol/capture/telegram.h"

#include <array>

namespace bw::capture {

/// Tells what each packet is: it pairs replies with requests, and polls with what they ask after.
class Decoder {
public:
    /// The telegram points into the packet.
    Telegram next(const Packet& packet);

private:
    struct Partner {
        Service pending = Service::Unknown; ///< what its polls are for
        Bytes outputs{};
        Bytes inputs{};
        std::optional<bool> answersStatus{};
    };

    void describeRequest(const fdl::Frame& frame, Telegram& telegram);
    void describeReply(const fdl::Frame& frame, Telegram& telegram);
    void describeGarbage(Telegram& telegram);
    bool isRepeat(const fdl::Frame& frame, ByteView raw) const;

    std::int64_t count_ = 0;
    std::optional<Summary> open_;                            ///< the request that may be answered next
    std::optional<std::array<std::uint8_t, 3>> lastRequest_; ///< its addresses and its FC byte
    Bytes damagedRequest_;
    std::array<Partner, Address::kCount> partners_;
    Bytes control_;
};

/// The PDU of FMS or FMA7 in the data of an LLI PDU; empty if it has none.
ByteView userPduIn(ByteView lliPdu);

} // namespace bw::capture
