#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

namespace bw::lli {

/// Every wire value of LLI and FMS that no reference of ours gives. Those that it starts with are our own choice, so a
/// real device will most likely disagree: docs/fms-wire.md says how to correct them. The engine works with meanings,
/// and only its codecs ask this table.
class Wire {
public:
    enum Item : std::uint8_t {
        // clang-format off
        HeaderLength, AssociateRequest, AssociateResponse, AssociateRefusal, Abort, Request, Response, Acknowledged,
        Acknowledgement, Unconfirmed, Idle, TypePlace, SccPlace, RccPlace, SacPlace, RacPlace, IntervalPlace,
        IdlesPerInterval, FirstFdlUser, TagEscape, TagBeforeLength, PduLength, NoInvokeId, RequestClass, ResponseClass,
        ErrorClass, UnconfirmedClass, RejectClass, InitiateClass, Status, Identify, Read, Write, GetOd, Report, Event,
        InitiateRequest, InitiateResponse, InitiateError, Reject, Subindex, Data, Index, Name, EventNumber, EventData,
        LongForm, ByIndex, FromIndex, ReadWithTypeBit, WriteWithTypeBit, PhysReadBit, PhysWriteBit, ReportBit,
        ReportWithTypeBit, VariableListBit, EventWithTypeBit, AcknowledgeEventBit, AlterEventBit, ByNameBit,
        RightsOfAll, RightsOfPassword, RightsOfGroups,
        // clang-format on
    };
    static constexpr std::size_t kItems = RightsOfGroups + 1;
    static constexpr int kLongestHeader = 3;

    /// From `first` to `last`, both included.
    static std::span<const Item> items(Item first = HeaderLength, Item last = RightsOfGroups);
    /// "lli.header.abort"
    static std::string_view keyOf(Item item);
    static bool isHeader(Item item) { return item >= AssociateRequest && item <= Idle; }

    Wire();

    /// A header's octets count as one number, the first being the highest.
    int operator[](Item item) const { return values_[item]; }
    void set(Item item, int value) { values_[item] = value; }

    /// The lowest and the highest value of an item. They may depend on HeaderLength and TagEscape.
    std::pair<int, int> rangeOf(Item item) const;
    /// Whether its value is in its range, and is none that is confirmed to mean something else.
    bool isAllowed(Item item) const;
    /// Whether two items have values that a receiver could not tell apart.
    bool clash(Item one, Item other) const;

    /// "Features supported", between the engine's numbering of the bits and the wire's.
    std::uint32_t featuresToWire(std::uint32_t features) const;
    std::uint32_t featuresFromWire(std::uint32_t features) const;

    bool operator==(const Wire&) const = default;

private:
    std::array<int, kItems> values_{};
};

} // namespace bw::lli
