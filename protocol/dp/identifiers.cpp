#include "protocol/dp/identifiers.h"

#include <algorithm>
#include <array>

namespace bw::dp {
namespace {

constexpr std::uint8_t kWords = 0x40;
constexpr std::uint8_t kGeneralInput = 0x10;
constexpr std::uint8_t kGeneralOutput = 0x20;
constexpr std::uint8_t kSpecialInput = 0x40;
constexpr std::uint8_t kSpecialOutput = 0x80;
constexpr std::uint8_t kNoVendorCheck = 0x0F; // as a count of vendor bytes: none follow

int dataLength(std::uint8_t byte, std::uint8_t countMask) {
    return ((byte & countMask) + 1) * ((byte & kWords) != 0 ? 2 : 1);
}

} // namespace

Configuration decodeConfiguration(ByteView cfg) {
    Configuration result;
    std::size_t at = 0;
    const auto lengthByte = [&] { return at++ < cfg.size() ? dataLength(cfg[at - 1], 0x3F) : 0; };
    for (; at < cfg.size(); ++result.identifiers) {
        const std::uint8_t head = cfg[at++];
        if ((head & (kGeneralInput | kGeneralOutput)) != 0) {
            result.inputBytes += (head & kGeneralInput) != 0 ? dataLength(head, 0x0F) : 0;
            result.outputBytes += (head & kGeneralOutput) != 0 ? dataLength(head, 0x0F) : 0;
        } else {
            result.outputBytes += (head & kSpecialOutput) != 0 ? lengthByte() : 0;
            result.inputBytes += (head & kSpecialInput) != 0 ? lengthByte() : 0;
            at += (head & 0x0F) == kNoVendorCheck ? 0 : head & 0x0F;
        }
    }
    result.complete = at == cfg.size();
    return result;
}

ByteView firstIdentifier(ByteView cfg) {
    std::size_t length = std::min<std::size_t>(cfg.size(), 1);
    while (length < cfg.size() && !decodeConfiguration(cfg.first(length)).complete) {
        ++length;
    }
    return cfg.first(length);
}

int lengthOf(DataType type) {
    constexpr std::array kLengths{0, 1, 1, 2, 4, 1, 2, 4, 4};
    return static_cast<std::size_t>(type) < kLengths.size() ? kLengths.at(static_cast<std::size_t>(type)) : 0;
}

std::optional<DataTypes> dataTypesOf(ByteView identifier) {
    const Configuration lengths = decodeConfiguration(identifier);
    if (identifier.empty() || (identifier[0] & (kGeneralInput | kGeneralOutput)) != 0 || !lengths.complete) {
        return std::nullopt;
    }
    ByteView tail = identifier.subspan(1 + (lengths.outputBytes > 0 ? 1 : 0) + (lengths.inputBytes > 0 ? 1 : 0));
    DataTypes types;
    for (auto [list, left] : {std::pair(&types.outputs, lengths.outputBytes), {&types.inputs, lengths.inputBytes}}) {
        for (; left > 0 && !tail.empty(); tail = tail.subspan(1)) {
            const DataType type = list->emplace_back(static_cast<DataType>(tail[0]));
            if (type < DataType::Boolean || type > DataType::Octets) {
                return std::nullopt;
            }
            left -= lengthOf(type) == 0 ? left : lengthOf(type);
        }
        if (left != 0) {
            return std::nullopt;
        }
    }
    return tail.empty() ? std::optional(types) : std::nullopt;
}

} // namespace bw::dp
