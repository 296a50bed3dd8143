#pragma once

#include "protocol/capture/record_context.h"
#include "protocol/capture/telegram.h"
#include "protocol/lli/wire.h"

#include <array>
#include <map>

namespace bw::capture {

/// Identifies the service of each packet. It pairs replies with requests, and polls with the request whose answer they
/// fetch.
class Decoder {
public:
    /// The telegram points into the packet.
    Telegram next(const Packet& packet, const lli::Wire& wire = {});
    /// Makes sure that the next packet is not taken for an answer or a repeat.
    void forgetRequest();

private:
    /// The request that may be answered next.
    struct OpenRequest {
        bool isThere = false;
        bool isRoutine = false;
        Service service{};
        std::uint8_t source = 0;
        std::uint8_t destination = 0;
    };
    /// What a repeat has in common with its first try.
    struct RequestHead {
        Address source;
        Address destination;
        std::uint8_t control;

        bool operator==(const RequestHead&) const = default;
    };
    struct Partner {
        Service pending = Service::Unknown; ///< what its polls are for
        Bytes outputs{};
        Bytes inputs{};
        std::optional<bool> answersStatus{};
        bool speaksPpi = false;
    };

    void describeRequest(const fdl::Frame& frame, const lli::Wire& wire, Telegram& telegram);
    void describeReply(const fdl::Frame& frame, const lli::Wire& wire, Telegram& telegram);
    void describeGarbage(Telegram& telegram);
    bool isRepeat(const fdl::Frame& frame, ByteView raw) const;

    std::int64_t count_ = 0;
    OpenRequest open_;
    std::optional<RequestHead> lastRequest_;
    Bytes damagedRequest_;
    std::array<Partner, Address::kCount> partners_;
    std::map<std::uint8_t, RecordContext> records_; ///< by slave
    Bytes control_;
};

} // namespace bw::capture
