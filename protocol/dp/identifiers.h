#pragma once

#include "protocol/base/bytes.h"

namespace bw::dp {

/// What the data of Chk_Cfg or Get_Cfg, or a module's share of it, describes.
struct Configuration {
    int identifiers = 0;
    int inputBytes = 0;
    int outputBytes = 0;
    bool complete = true; ///< false if the bytes end in the middle of a special identifier
};

Configuration decodeConfiguration(ByteView cfg);

/// The data types of IEC 61158-5 that the tail of a special identifier, or a GSD file's data area, can name.
enum class DataType : std::uint8_t {
    // clang-format off
    Boolean = 1, Integer8, Integer16, Integer32, Unsigned8, Unsigned16, Unsigned32, Float, Text, Octets,
    // clang-format on
};

/// In bytes. Zero for a type that takes whatever is left, and for an unknown one.
int lengthOf(DataType type);

struct DataTypes {
    std::vector<DataType> outputs{};
    std::vector<DataType> inputs{};
};

/// Reads the tail of one special identifier as data types. Empty unless their sizes add up, as tails also hold vendors'
/// bytes.
std::optional<DataTypes> dataTypesOf(ByteView identifier);

/// The bytes of the identifier that `cfg` starts with.
ByteView firstIdentifier(ByteView cfg);

} // namespace bw::dp
