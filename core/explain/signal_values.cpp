#include "core/explain/signal_values.h"

#include "core/base/text.h"
#include "core/explain/safety_texts.h"

#include <bit>
#include <cmath>

namespace bw::core {
namespace {

using enum SignalType;

} // namespace

QString SignalValue::text() const {
    const int digits = scaled ? 5 : 7;
    const QString shown =
        compose("%1 %2", QString::number(inUnit(), 'g', inUnit() == std::trunc(inUnit()) ? 10 : digits), unit)
            .trimmed();
    const QString words = status ? paStatusText(*status) : meaning;
    return words.isEmpty() ? shown : compose("%1 (%2)", shown, words);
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
    } else if (signal.type == SafetyStatus) {
        value.meaning = safetyStatusText(bytes[0]);
    } else if (isSigned(signal.type) && (bytes[0] & 0x80) != 0) {
        value.number = static_cast<double>(bits - (std::int64_t{1} << 8 * length));
    }
    value.scaled =
        signal.scale && signal.scale->isUsable() ? std::optional(signal.scale->valueOf(value.number)) : std::nullopt;
    value.unit = signal.unit;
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

} // namespace bw::core
