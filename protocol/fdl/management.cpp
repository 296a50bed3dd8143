#include "protocol/fdl/management.h"

#include <algorithm>

namespace bw::fdl {
namespace {

constexpr std::array kIdentityOrder{&Identity::vendor, &Identity::controller, &Identity::hardware, &Identity::software};
constexpr std::size_t kLongestIdentityText = 49; // four of them and their lengths fill the 200 bytes allowed

constexpr std::size_t kLsapHeader = 2; // permitted station, permitted segment
constexpr std::uint8_t kNoSegment = 0xFF;

} // namespace

Bytes encode(const Identity& identity) {
    Bytes data(kIdentityOrder.size());
    for (std::size_t field = 0; field < kIdentityOrder.size(); ++field) {
        const auto text = (identity.*kIdentityOrder[field]).substr(0, kLongestIdentityText);
        data[field] = static_cast<std::uint8_t>(text.size());
        data.insert(data.end(), text.begin(), text.end());
    }
    return data;
}

std::optional<Identity> decodeIdentity(ByteView data) {
    if (data.size() < kIdentityOrder.size()) {
        return std::nullopt;
    }
    Identity identity;
    auto texts = data.subspan(kIdentityOrder.size());
    for (std::size_t field = 0; field < kIdentityOrder.size(); ++field) {
        if (data[field] > texts.size()) {
            return std::nullopt;
        }
        (identity.*kIdentityOrder[field]).assign(texts.begin(), texts.begin() + data[field]);
        texts = texts.subspan(data[field]);
    }
    return identity;
}

Bytes encode(const LsapStatus& status) {
    Bytes data{status.access.value(), kNoSegment};
    for (std::size_t index = 0; index < kServices.size(); ++index) {
        data.push_back(
            static_cast<std::uint8_t>(static_cast<int>(status.roles[index]) << 4 | static_cast<int>(kServices[index])));
    }
    return data;
}

std::optional<LsapStatus> decodeLsapStatus(ByteView data) {
    if (data.size() < kLsapHeader + kServices.size()) {
        return std::nullopt;
    }
    LsapStatus status{.access = Address(data[0])};
    for (const auto entry : data.subspan(kLsapHeader, kServices.size())) {
        const auto service = std::ranges::find(kServices, static_cast<Service>(entry & 0x0F));
        if (service != kServices.end() && (entry >> 4) < static_cast<int>(Role::Off)) {
            status.roles[service - kServices.begin()] = static_cast<Role>(entry >> 4);
        }
    }
    return status;
}

} // namespace bw::fdl
