#include "protocol/sim/referee.h"

#include "protocol/fdl/frame.h"

#include <fmt/core.h>

namespace bw::sim {

Referee::Referee(Bus& bus, const fdl::Parameters& parameters) : parameters_(parameters) {
    bus.observe([this](const Transmission& transmission) { judge(transmission); });
}

void Referee::judge(const Transmission& transmission) {
    const BitTime pause = transmission.start - lastEnd_;
    const auto check = [&](bool kept, std::string_view rule) {
        if (!kept) {
            violations_.push_back(fmt::format("bit {}: {} came after {} bits: {}", transmission.start.bits,
                                              toHex(transmission.bytes), pause.bits, rule));
        }
    };
    const auto outcome = fdl::decode(transmission.bytes);
    const auto* decoded = std::get_if<fdl::Decoded>(&outcome);

    check(!transmission.collided, "collision");
    check(decoded != nullptr, "not a frame");
    if (decoded && decoded->frame.isReply()) {
        check(replyExpected_, "reply without a request");
        check(pause >= parameters_.minTsdr, "before min TSDR");
        check(pause + kCharacter <= parameters_.slotTime, "after the slot time");
    } else {
        check(pause >= kSyncTime, "before the sync time");
        check(!replyExpected_ || pause >= parameters_.slotTime, "within the slot time");
    }
    replyExpected_ = decoded && decoded->frame.expectsReply();
    lastEnd_ = transmission.start + wireTime(transmission.bytes.size());
}

} // namespace bw::sim
