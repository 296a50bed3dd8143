#pragma once

#include "protocol/dpv1/channel.h"

/// I&M: the records in which a device or a module tells what it is and where it was installed.
namespace bw::dpv1 {

constexpr std::uint8_t kCallIndex = 255;
constexpr int kIdentificationRecords = 5;
constexpr std::size_t kIdentificationLength = 64;

/// Returns the header that is written to kCallIndex to select I&M record `number`. The record read back starts with it
/// too.
Bytes callHeader(int number);

struct Identification {
    // I&M0
    std::uint16_t manufacturer = 0;
    std::string orderNumber{};
    std::string serialNumber{};
    std::uint16_t hardwareRevision = 0;
    std::array<std::uint8_t, 4> softwareRevision{}; ///< a letter and three numbers
    std::uint16_t revisionCounter = 0;
    std::uint16_t profile = 0;
    std::uint16_t profileType = 0;
    std::uint16_t version = 0;
    std::uint16_t supported = 0;
    // I&M1 to 4, where the device has them.
    std::optional<std::string> function{};
    std::optional<std::string> location{};
    std::optional<std::string> installed{};
    std::optional<std::string> description{};
    std::optional<Bytes> signature{};

    bool operator==(const Identification&) const = default;
};

/// Encodes the 64 bytes of I&M record `number`.
Bytes encode(const Identification& identification, int number);
/// Fills in the fields that I&M record `number` holds. Returns false if the record is too short.
bool decodeInto(Identification& identification, int number, ByteView record);

/// Reads the I&M records of a slot, and fails only if I&M0 cannot be read. It asks for each of the others, because
/// devices disagree on the bits of `supported`.
Task<Outcome<Identification>> identify(Channel& channel, Address station, std::uint8_t slot);

} // namespace bw::dpv1
