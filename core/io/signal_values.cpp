#include "core/io/signal_values.h"

#include "core/base/text.h"

#include <bit>
#include <cmath>

namespace bw::core {
namespace {

using enum SignalType;

constexpr std::uint8_t kGood = 0x80;

bool hasStatus(SignalType type) {
    return type == PaFloat || type == PaByte;
}

bool isSigned(SignalType type) {
    return type == Int8 || type == Int16 || type == Int32;
}

int valueLength(SignalType type) {
    return infoOf(type).length - (hasStatus(type) ? 1 : 0);
}

Result<std::uint64_t> bitsFor(SignalType type, const QString& word) {
    if (type == Float || type == PaFloat) {
        bool valid = false;
        const float number = QString(word).replace(',', '.').toFloat(&valid);
        if (!valid || !std::isfinite(number)) {
            return failure(compose(tr("\"%1\" is not a number that a float can hold."), word));
        }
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

} // namespace

QString SignalValue::text() const {
    const QString shown = QString::number(number, 'g', number == std::trunc(number) ? 10 : 7);
    return status ? compose("%1 (%2)", shown, paStatusText(*status)) : shown;
}

std::optional<SignalValue> valueOf(const Signal& signal, ByteView data) {
    const int length = infoOf(signal.type).length;
    if (signal.byte < 0 || signal.byte > std::ssize(data) - length || signal.bit < 0 || signal.bit > 7) {
        return std::nullopt;
    }
    const ByteView bytes = data.subspan(signal.byte, length);
    const auto bits = static_cast<std::int64_t>(bw::numberOf(bytes.first(valueLength(signal.type))));
    SignalValue value{static_cast<double>(bits), hasStatus(signal.type) ? std::optional(bytes.back()) : std::nullopt,
                      toBytes(bytes)};
    if (signal.type == Bit) {
        value = {static_cast<double>(bits >> signal.bit & 1)};
    } else if (signal.type == Float || signal.type == PaFloat) {
        value.number = std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    } else if (isSigned(signal.type) && (bytes[0] & 0x80) != 0) {
        value.number = static_cast<double>(bits - (std::int64_t{1} << 8 * length));
    }
    return value;
}

QString paStatusText(std::uint8_t status) {
    // The classic status of the PA profile, by its upper six bits. The condensed one shares only the quality.
    static const std::map<int, const char*> causes{
        {0x04, QT_TRANSLATE_NOOP("bw::core", "configuration error")},
        {0x08, QT_TRANSLATE_NOOP("bw::core", "not connected")},
        {0x0C, QT_TRANSLATE_NOOP("bw::core", "device failure")},
        {0x10, QT_TRANSLATE_NOOP("bw::core", "sensor failure")},
        {0x14, QT_TRANSLATE_NOOP("bw::core", "no communication")},
        {0x18, QT_TRANSLATE_NOOP("bw::core", "no communication")},
        {0x1C, QT_TRANSLATE_NOOP("bw::core", "out of service")},
        {0x44, QT_TRANSLATE_NOOP("bw::core", "last usable value")},
        {0x48, QT_TRANSLATE_NOOP("bw::core", "substitute value")},
        {0x4C, QT_TRANSLATE_NOOP("bw::core", "initial value")},
        {0x50, QT_TRANSLATE_NOOP("bw::core", "not accurate")},
        {0x54, QT_TRANSLATE_NOOP("bw::core", "out of range")},
        {0x60, QT_TRANSLATE_NOOP("bw::core", "simulated")},
        {0x88, QT_TRANSLATE_NOOP("bw::core", "warning")},
        {0x8C, QT_TRANSLATE_NOOP("bw::core", "alarm")},
        {0xA4, QT_TRANSLATE_NOOP("bw::core", "maintenance required")},
    };
    const std::array qualities{tr("bad"), tr("uncertain"), tr("good"), tr("good")};
    const std::array limits{QString(), tr("at the lower limit"), tr("at the upper limit"), tr("constant")};
    const int cause = status & 0xFC;
    QStringList details{limits.at(status & 0x03)};
    if (const auto known = causes.find(cause); known != causes.end()) {
        details.prepend(tr(known->second));
    } else if ((cause & 0x3F) != 0) {
        details.prepend(compose(tr("status %1"), Bytes{status}));
    }
    details.removeAll(QString());
    const QString& quality = qualities.at(status >> 6);
    return details.isEmpty() ? quality : compose("%1: %2", quality, details.join(", "));
}

QString binaryText(ByteView bytes) {
    QStringList octets;
    for (const std::uint8_t byte : bytes) {
        octets << QString::number(byte, 2).rightJustified(8, '0').insert(4, ' ');
    }
    return octets.join("  ");
}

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
    const QString plain = value.simplified();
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
    QStringList names;
    std::vector<Result<OutputPatch>> patches;
    for (const IoRange& range : table) {
        for (const Signal& signal :
             range.direction == Direction::Out ? signalsOf(project, range) : std::vector<Signal>()) {
            names << signal.name;
            if (name == signal.name || QString(name).remove(' ') == addressText(range, signal).remove(' ')) {
                patches.push_back(patchFor(range, signal, assignment.section('=', -1)));
            }
        }
    }
    if (name.isEmpty()) {
        return failure(compose(tr("\"%1\" is not of the form SIGNAL=VALUE."), assignment));
    }
    if (patches.empty()) {
        return failure(compose(tr("No output signal is called \"%1\"."), name) + suggestion(name, names));
    }
    return patches.size() == 1
               ? patches.front()
               : failure(compose(tr("\"%1\" stands for several outputs. Use an address, such as Q4.0."), name));
}

} // namespace bw::core
