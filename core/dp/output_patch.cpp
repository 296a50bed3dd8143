#include "core/dp/output_patch.h"

#include "core/base/text.h"
#include "core/compile/signals.h"
#include "core/explain/signal_values.h"

#include <bit>
#include <cmath>

namespace bw::core {
namespace {

using enum SignalType;

constexpr std::uint8_t kGood = 0x80;

Result<std::uint64_t> bitsFor(SignalType type, const QString& word) {
    if (type == Float || type == PaFloat) {
        BW_TRY_VALUE(const float number, parseFloat(word));
        return std::bit_cast<std::uint32_t>(number);
    }
    const std::int64_t values = type == Bit ? 2 : std::int64_t{1} << 8 * valueLength(type);
    const std::int64_t lowest = isSigned(type) ? -values / 2 : 0;
    const auto number = parseInteger(word);
    if (!(number >= lowest && number < lowest + values)) {
        return failure(compose(tr("\"%1\" is not a whole number from %2 to %3."), word, lowest, lowest + values - 1));
    }
    return static_cast<std::uint64_t>(*number);
}

/// A value that is followed by the signal's unit is in that unit. Any other is raw already.
Result<QString> rawTextOf(const Signal& signal, const QString& text) {
    if (signal.unit.isEmpty() || !text.endsWith(signal.unit)) {
        return text;
    }
    bool valid = false;
    const double number = text.chopped(signal.unit.size()).replace(',', '.').toDouble(&valid);
    if (!valid || !std::isfinite(number)) {
        return failure(compose(tr("\"%1\" is not a number in %2."), text, signal.unit));
    }
    const double raw = signal.scale && signal.scale->isUsable() ? signal.scale->rawOf(number) : number;
    return signal.type == Float || signal.type == PaFloat ? QString::number(raw, 'g', 9)
                                                          : QString::number(std::round(raw) + 0.0, 'f', 0);
}

} // namespace

bool OutputPatch::applyTo(Bytes& outputs) const {
    if (offset < 0 || offset + bytes.size() > outputs.size()) {
        return false;
    }
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        outputs[offset + index] = (outputs[offset + index] & ~mask) | (bytes[index] & mask);
    }
    return true;
}

Result<OutputPatch> patchFor(const IoRange& range, const Signal& signal, const QString& value) {
    if (range.direction != Direction::Out || !valueOf(signal, Bytes(range.length))) {
        return failure(compose(tr("\"%1\" is not among the outputs of its module."), signal.name));
    }
    BW_TRY_VALUE(const QString plain, rawTextOf(signal, value.simplified()));
    const QString status = hasStatus(signal.type) ? plain.section(' ', 1) : QString();
    const auto bits = bitsFor(signal.type, status.isEmpty() ? plain : plain.section(' ', 0, 0));
    const auto statusBits = status.isEmpty() ? kGood : bitsFor(Uint8, status);
    if (!bits || !statusBits) {
        return std::unexpected(bits ? statusBits.error() : bits.error());
    }
    OutputPatch patch{Address(range.station), range.offset + signal.byte};
    appendNumber(patch.bytes, signal.type == Bit ? *bits << signal.bit : *bits, valueLength(signal.type));
    if (hasStatus(signal.type)) {
        patch.bytes.push_back(*statusBits);
    }
    patch.mask = signal.type == Bit ? 1 << signal.bit : 0xFF;
    return patch;
}

Result<OutputPatch> patchFor(const IoRange& range, const QString& bytes) {
    const auto parsed = parseHex(bytes.toStdString());
    if (!parsed || parsed->empty() || std::ssize(*parsed) > range.length) {
        return failure(compose(tr("\"%1\" is not up to %2 bytes in hex, such as 01 FF."), bytes, range.length));
    }
    return OutputPatch{Address(range.station), range.offset, *parsed};
}

Result<OutputPatch> patchFor(const Project& project, const AddressTable& table, const QString& assignment) {
    const QString name = assignment.section('=', 0, -2).trimmed();
    std::vector<Result<OutputPatch>> patches;
    for (const auto& [range, signal] : signalsCalled(project, table, name)) {
        if (range.direction == Direction::Out) {
            patches.push_back(patchFor(range, signal, assignment.section('=', -1)));
        }
    }
    if (name.isEmpty()) {
        return failure(compose(tr("\"%1\" is not of the form SIGNAL=VALUE."), assignment));
    }
    if (patches.empty()) {
        QStringList names;
        for (const IoRange& range : table) {
            std::ranges::transform(range.direction == Direction::Out ? signalsOf(project, range)
                                                                     : std::vector<Signal>(),
                                   std::back_inserter(names), &Signal::name);
        }
        return failure(compose(tr("No output signal is called \"%1\"."), name) + suggestion(name, names));
    }
    return patches.size() == 1
               ? patches.front()
               : failure(compose(tr("\"%1\" stands for several outputs. Use an address, such as Q4.0."), name));
}

} // namespace bw::core
