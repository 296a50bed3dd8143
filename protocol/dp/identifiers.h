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

/// The bytes of the identifier that `cfg` starts with.
ByteView firstIdentifier(ByteView cfg);

} // namespace bw::dp
