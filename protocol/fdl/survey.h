#pragma once

#include "protocol/fdl/framer.h"

#include <array>
#include <deque>

namespace bw::fdl {

/// What can be learnt about a bus by listening alone.
class Survey {
public:
    struct Heard {
        StationType type = StationType::Slave;
        BitTime at;
        /// The station's latest reply from each SAP would be too much to keep; DP's diagnosis SAP is the one that
        /// tells who it is.
        Bytes diagnosis{};
    };

    /// `now` is when the piece's last character arrived, as nearly as the adapter tells.
    void note(const Piece& piece, BitTime now);

    /// We have sent a telegram ourselves, and await the answer of this station, if of any.
    void noteOwn(std::optional<Address> asked);

    /// Empty for a station that has not been heard, or has since ignored a request and its retry.
    const std::optional<Heard>& heard(Address address) const { return stations_[address.value()].heard; }

    /// How often in a row a master has asked this address in vain.
    int unanswered(Address address) const { return stations_[address.value()].unanswered; }

    /// How often in a row garbage has come in place of its answer.
    int garbled(Address address) const { return stations_[address.value()].garbled; }
    bool hasHeardAMaster() const { return masterHeard_; }

    /// The slot time of the other masters: the median of their recent waits for stations that did not answer.
    /// A median, because an adapter's time stamps are coarse.
    std::optional<BitTime> slotTime() const;
    std::size_t slotTimeSamples() const { return waits_.size(); }

    std::optional<BitTime> lastFrame() const { return lastFrame_; }

    /// Frames that have a checksum, and so prove that the rate is right.
    std::int64_t checkedFrames() const { return checkedFrames_; }
    std::int64_t garbageBytes() const { return garbageBytes_; }
    /// The latest few bytes of garbage, to show.
    const Bytes& recentGarbage() const { return recentGarbage_; }

private:
    void noteGarbage(const Piece& piece);
    void noteReply(const Frame& reply, BitTime now);
    void noteSilence(BitTime wait);
    Heard& hear(Address address, BitTime now);

    struct Entry {
        std::optional<Heard> heard;
        int unanswered = 0;
        int garbled = 0;
    };
    struct OpenRequest {
        Address destination;
        std::optional<BitTime> end; ///< empty for one of ours
    };

    std::array<Entry, Address::kCount> stations_;
    std::optional<OpenRequest> open_;
    std::optional<BitTime> lastFrame_;
    bool masterHeard_ = false;
    std::deque<BitTime> waits_;
    std::int64_t checkedFrames_ = 0;
    std::int64_t garbageBytes_ = 0;
    Bytes recentGarbage_;
};

} // namespace bw::fdl
