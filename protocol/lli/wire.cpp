#include "protocol/lli/wire.h"

#include <algorithm>
#include <cstdlib>

namespace bw::lli {
namespace {

struct WireRow {
    std::string_view key;
    int chosen;
    int lowest = 0;
    int highest = 0;
};

// In the order of Wire::Item.
constexpr std::array<WireRow, Wire::kItems> kWireRows{{
    {"lli.header_length", 1, 1, 3},
    {"lli.header.associate_request", 0x01},
    {"lli.header.associate_response", 0x02},
    {"lli.header.associate_refusal", 0x03},
    {"lli.header.abort", 0x04},
    {"lli.header.request", 0x05},
    {"lli.header.response", 0x06},
    {"lli.header.acknowledged", 0x07},
    {"lli.header.acknowledgement", 0x08},
    {"lli.header.unconfirmed", 0x09},
    {"lli.header.idle", 0x0A},
    {"lli.associate.type", 0, 0, 5},
    {"lli.associate.scc", 1, 0, 5},
    {"lli.associate.rcc", 2, 0, 5},
    {"lli.associate.sac", 3, 0, 5},
    {"lli.associate.rac", 4, 0, 5},
    {"lli.associate.control_interval", 5, 0, 5},
    {"lli.idles_per_interval", 3, 2, 10},
    {"lli.first_fdl_user", 2, 2, 254},
    {"fms.tag_escape", 7, 6, 7},
    {"fms.tag_before_length", 1, 0, 1},
    {"fms.pdu_length_field", 2, 0, 14},
    {"fms.no_invoke_id", 0, 0, 255},
    {"fms.class.request", 1, 0, 6},
    {"fms.class.response", 2, 0, 6},
    {"fms.class.error", 3, 0, 6},
    {"fms.class.unconfirmed", 4, 0, 6},
    {"fms.class.reject", 5, 0, 6},
    {"fms.class.initiate", 6, 0, 6},
    {"fms.service.status", 0, 0, 255},
    {"fms.service.identify", 1, 0, 255},
    {"fms.service.read", 2, 0, 255},
    {"fms.service.write", 3, 0, 255},
    {"fms.service.get_od", 4, 0, 255},
    {"fms.service.information_report", 0, 0, 255},
    {"fms.service.event_notification", 2, 0, 255},
    {"fms.service.initiate_request", 0, 0, 255},
    {"fms.service.initiate_response", 1, 0, 255},
    {"fms.service.initiate_error", 2, 0, 255},
    {"fms.service.reject", 0, 0, 255},
    {"fms.member.subindex", 3, 0, 6},
    {"fms.member.data", 4, 0, 6},
    {"fms.member.index", 0, 0, 6},
    {"fms.member.name", 1, 0, 6},
    {"fms.member.event_number", 5, 0, 6},
    {"fms.member.event_data", 4, 0, 6},
    {"fms.member.long_form", 0, 0, 255},
    {"fms.member.by_index", 1, 0, 255},
    {"fms.member.from_index", 7, 0, 255},
    {"fms.feature.read_with_type", 12, 12, 23},
    {"fms.feature.write_with_type", 13, 12, 23},
    {"fms.feature.phys_read", 14, 14, 15},
    {"fms.feature.phys_write", 15, 14, 15},
    {"fms.feature.information_report", 16, 12, 23},
    {"fms.feature.information_report_with_type", 17, 12, 23},
    {"fms.feature.variable_list", 18, 12, 23},
    {"fms.feature.event_notification_with_type", 20, 12, 23},
    {"fms.feature.acknowledge_event", 21, 21, 22},
    {"fms.feature.alter_event_monitoring", 22, 21, 22},
    {"fms.feature.by_name", 23, 12, 23},
    {"fms.rights.all", 0, 0, 14},
    {"fms.rights.password", 8, 0, 14},
    {"fms.rights.groups", 12, 0, 14},
}};

std::uint32_t renumbered(std::uint32_t features, const Wire& from, const Wire& to) {
    std::uint32_t kept = features;
    std::uint32_t moved = 0;
    for (const Wire::Item item : Wire::items(Wire::ReadWithTypeBit, Wire::ByNameBit)) {
        kept &= ~(1U << from[item]);
        moved |= (features >> from[item] & 1U) << to[item];
    }
    return kept | moved;
}

} // namespace

std::span<const Wire::Item> Wire::items(Item first, Item last) {
    static constexpr auto kAllItems = [] {
        std::array<Item, kItems> all{};
        for (std::size_t item = 0; item < kItems; ++item) {
            all.at(item) = static_cast<Item>(item);
        }
        return all;
    }();
    return std::span(kAllItems).subspan(first, last - first + 1);
}

std::string_view Wire::keyOf(Item item) {
    return kWireRows.at(item).key;
}

Wire::Wire() {
    std::ranges::transform(kWireRows, values_.begin(), &WireRow::chosen);
}

std::pair<int, int> Wire::rangeOf(Item item) const {
    if (isHeader(item)) {
        return {0, (1 << 8 * std::clamp(values_[HeaderLength], 1, kLongestHeader)) - 1};
    }
    const bool isClass = item >= RequestClass && item <= InitiateClass; // A PDU starts with three fixed octets.
    return {kWireRows.at(item).lowest, isClass ? values_[TagEscape] - 1 : kWireRows.at(item).highest};
}

bool Wire::isAllowed(Item item) const {
    constexpr std::array kConfirmedBits{14, 15, 19, 21, 22};
    const auto [lowest, highest] = rangeOf(item);
    const bool isOpenBit = item >= ReadWithTypeBit && item <= ByNameBit && highest - lowest > 1;
    return values_[item] >= lowest && values_[item] <= highest &&
           !(isOpenBit && std::ranges::count(kConfirmedBits, values_[item]) > 0);
}

bool Wire::clash(Item one, Item other) const {
    constexpr std::array<std::pair<Item, Item>, 11> kDistinct{{{AssociateRequest, Idle},
                                                               {TypePlace, IntervalPlace},
                                                               {RequestClass, InitiateClass},
                                                               {Status, GetOd},
                                                               {Report, Event},
                                                               {InitiateRequest, InitiateError},
                                                               {Subindex, Name},
                                                               {Index, EventData},
                                                               {LongForm, FromIndex},
                                                               {ReadWithTypeBit, ByNameBit},
                                                               {RightsOfAll, RightsOfGroups}}};
    const int width = one >= RightsOfAll ? 2 : 1; // a bit for reading, and one for writing
    return one != other && std::abs(values_[one] - values_[other]) < width &&
           std::ranges::any_of(
               kDistinct,
               [=](const auto& group) {
                   return std::min(one, other) >= group.first && std::max(one, other) <= group.second;
               });
}

std::uint32_t Wire::featuresToWire(std::uint32_t features) const {
    return renumbered(features, Wire(), *this);
}

std::uint32_t Wire::featuresFromWire(std::uint32_t features) const {
    return renumbered(features, *this, Wire());
}

} // namespace bw::lli
