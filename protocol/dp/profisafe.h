#pragma once

#include "protocol/dp/prm_blocks.h"

/// The parameters of PROFIsafe. We do not have its specification: the rules were fitted to vendors' GSD files.
///
/// There is no code for the CRC of the cyclic data, on purpose. Buswright is no F-host.
namespace bw::profisafe {

/// Polynomial 4EAB.
std::uint16_t crc16(ByteView data);
/// Polynomial F4ACFB13.
std::uint32_t crc32(ByteView data);

/// What an F-parameter block says.
struct Parameters {
    int slot = 0;
    int sil = 0;       ///< 0 to 2 for SIL 1 to 3
    int crcLength = 0; ///< 0 for three bytes, 1 for two, 2 for four
    int version = 0;   ///< 0 for V1
    int source = 0;
    int destination = 0;
    int watchdogMs = 0;
    bool hasRightCrc = false;

    /// The bytes that follow the safe data each way: the status or control byte, V1's counter, and the CRC.
    int trailerLength() const;
};

/// `block` includes its header.
std::optional<Parameters> decode(ByteView block);
/// Puts F_Par_CRC into the block's last two bytes.
void seal(Bytes& block);
/// Finds the F-parameter blocks that have a right CRC, wherever they stand. Most F-devices have no block structure.
std::vector<dp::PrmBlock> blocksAmong(ByteView userData);

/// The bit of the status byte by which a module says that it is passivated.
constexpr std::uint8_t kFailSafeValues = 0x10;

/// The first data byte of a status message from an F-module.
enum class Diagnosis : std::uint8_t {
    // clang-format off
    DestinationDiffers = 64, DestinationInvalid, SourceInvalid, WatchdogZero, SilTooHigh, CrcLength, Version,
    ParameterCrc,
    // clang-format on
};

} // namespace bw::profisafe
