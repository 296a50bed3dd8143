#pragma once

#include "core/io/address_table.h"

/// Signals as numbers and as text. All types are big-endian.
namespace bw::core {

struct SignalValue {
    double number = 0;
    std::optional<std::uint8_t> status{}; ///< of a PA value
    Bytes bytes{};

    /// "42.5 (good)"
    QString text() const;
};

/// `data` is the module's. Empty if the signal lies outside it.
std::optional<SignalValue> valueOf(const Signal& signal, ByteView data);

/// "good", "uncertain: last usable value", "bad: sensor failure, at the upper limit"
QString paStatusText(std::uint8_t status);
/// "1010 0101  0000 0011"
QString binaryText(ByteView bytes);

/// Some of a slave's output bits.
struct OutputPatch {
    Address slave;
    int offset = 0;
    Bytes bytes{};
    std::uint8_t mask = 0xFF; ///< for each of them

    /// False if it does not fit.
    bool applyTo(Bytes& outputs) const;
};

/// A PA value is a number, which is then good, or a number and a status byte: "42.5 0x80".
Result<OutputPatch> patchFor(const IoRange& range, const Signal& signal, const QString& value);
/// The first bytes of a module's outputs, in hex.
Result<OutputPatch> patchFor(const IoRange& range, const QString& bytes);
/// `assignment` is "NAME=VALUE", with the name of an output signal or its address.
Result<OutputPatch> patchFor(const Project& project, const AddressTable& table, const QString& assignment);

} // namespace bw::core
