#include "protocol/dp/profisafe.h"

#include <algorithm>

namespace bw::profisafe {
namespace {

constexpr std::size_t kShortestSafetyBlock = 14;

template <class Word>
Word crcOf(ByteView data, Word polynomial) {
    constexpr int kWidth = 8 * sizeof(Word);
    Word crc = 0;
    for (const std::uint8_t byte : data) {
        crc ^= static_cast<Word>(Word{byte} << (kWidth - 8));
        for (int bit = 0; bit < 8; ++bit) {
            crc = static_cast<Word>(crc << 1) ^ (crc >> (kWidth - 1) != 0 ? polynomial : Word{0});
        }
    }
    return crc;
}

/// Unconfirmed: that F_WD_Time_2 counts in its own place, and that a CRC of 0 becomes 1.
std::uint16_t parameterCrc(ByteView block) {
    constexpr std::uint8_t kHasIParCrc = 0x08;
    constexpr std::size_t kIParCrcLength = 4;
    Bytes covered(block.begin() + dp::PrmBlock::kHeader, block.end() - 2);
    if ((block[5] & kHasIParCrc) != 0 && block.size() >= kShortestSafetyBlock + kIParCrcLength) {
        std::ranges::rotate(covered, covered.end() - kIParCrcLength);
    }
    return std::max<std::uint16_t>(crc16(covered), 1);
}

} // namespace

std::uint16_t crc16(ByteView data) {
    return crcOf<std::uint16_t>(data, 0x4EAB);
}

std::uint32_t crc32(ByteView data) {
    return crcOf<std::uint32_t>(data, 0xF4AC'FB13);
}

int Parameters::trailerLength() const {
    constexpr std::array kCrcBytes{3, 2, 4, 4};
    return (version == 0 ? 2 : 1) + kCrcBytes.at(crcLength);
}

std::optional<Parameters> decode(ByteView block) {
    if (block.size() < kShortestSafetyBlock) {
        return std::nullopt;
    }
    return Parameters{.slot = block[2],
                      .sil = block[4] >> 2 & 3,
                      .crcLength = block[4] >> 4 & 3,
                      .version = block[5] >> 6,
                      .source = wordAt(block, 6),
                      .destination = wordAt(block, 8),
                      .watchdogMs = wordAt(block, 10),
                      .hasRightCrc = wordAt(block, block.size() - 2) == parameterCrc(block)};
}

void seal(Bytes& block) {
    if (block.size() >= kShortestSafetyBlock) {
        const std::uint16_t crc = parameterCrc(block);
        block.resize(block.size() - 2);
        appendWord(block, crc);
    }
}

std::vector<dp::PrmBlock> blocksAmong(ByteView userData) {
    constexpr std::size_t kLongest = kShortestSafetyBlock + 6;
    std::vector<dp::PrmBlock> blocks;
    for (std::size_t offset = 0; offset + kShortestSafetyBlock <= userData.size(); ++offset) {
        const std::size_t length = userData[offset];
        if (userData[offset + 1] == dp::PrmBlock::Safety && length <= std::min(kLongest, userData.size() - offset) &&
            decode(userData.subspan(offset, length)).value_or(Parameters()).hasRightCrc) {
            blocks.push_back({offset, userData.subspan(offset, length)});
        }
    }
    return blocks;
}

} // namespace bw::profisafe
