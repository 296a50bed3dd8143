#pragma once

#include <QByteArray>

#include <optional>

namespace bw::core {

/// Unpacks the adaptive Huffman and copy scheme in which STEP 7 keeps GSD files and its catalogue. Empty if the data
/// has no end, or unpacks to more than `limit` bytes.
std::optional<QByteArray> unpackSixPack(QByteArrayView packed, qsizetype limit);

} // namespace bw::core
