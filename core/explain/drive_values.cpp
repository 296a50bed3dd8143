#include "core/explain/drive_values.h"

#include "core/base/text.h"
#include "core/explain/signal_values.h"

#include <QRegularExpression>

#include <cmath>
#include <map>

namespace bw::core {
namespace {

using DriveFormat = profidrive::Format;

const std::map<DriveFormat, QString>& formatKeys() {
    using enum profidrive::Format;
    static const std::map<DriveFormat, QString> keys{{Boolean, "boolean"},
                                                     {Integer8, "int8"},
                                                     {Integer16, "int16"},
                                                     {Integer32, "int32"},
                                                     {Unsigned8, "uint8"},
                                                     {Unsigned16, "uint16"},
                                                     {Unsigned32, "uint32"},
                                                     {DriveFormat::Float, "float"},
                                                     {Text, "text"},
                                                     {Octets, "bytes"},
                                                     {Byte, "byte"},
                                                     {Word, "word"},
                                                     {DoubleWord, "double-word"}};
    return keys;
}

bool isNumeric(DriveFormat format) {
    return lengthOf(format) > 0 && format != DriveFormat::Text && format != DriveFormat::Octets;
}

bool isSignedFormat(DriveFormat format) {
    return format >= DriveFormat::Integer8 && format <= DriveFormat::Integer32;
}

std::int64_t integerAt(const profidrive::Value& value, int element) {
    const ByteView bytes = value.at(element);
    const auto bits = static_cast<std::int64_t>(bw::numberOf(bytes));
    return isSignedFormat(value.format) && (bytes[0] & 0x80) != 0 ? bits - (std::int64_t{1} << 8 * bytes.size()) : bits;
}

Result<> appendElement(profidrive::Value& value, const QString& text) {
    const auto whole = parseInteger(text);
    if (value.format == DriveFormat::Float || (value.format == DriveFormat::DoubleWord && !whole)) {
        BW_TRY_VALUE(const float number, parseFloat(text));
        appendFloat(value.data, number);
        return {};
    }
    // A plain word or double word may be meant with a sign or without.
    const int length = *lengthOf(value.format);
    const std::int64_t count = std::int64_t{1} << 8 * length;
    const std::int64_t lowest = isSignedFormat(value.format) || value.format >= DriveFormat::Byte ? -count / 2 : 0;
    const std::int64_t highest = (isSignedFormat(value.format) ? count / 2 : count) - 1;
    if (!(whole >= lowest && whole <= highest)) {
        return failure(compose(tr("\"%1\" is not a whole number from %2 to %3."), text, lowest, highest));
    }
    appendNumber(value.data, static_cast<std::uint64_t>(*whole), length);
    return {};
}

} // namespace

QString textOf(const profidrive::Place& place) {
    if (place.elements > 1) {
        return compose("%1[%2..%3]", place.number, place.subindex, place.subindex + place.elements - 1);
    }
    return place.elements > 0 || place.subindex > 0 ? compose("%1[%2]", place.number, place.subindex)
                                                    : toText(place.number);
}

Result<profidrive::Place> parseDrivePlace(const QString& text, int count) {
    static const QRegularExpression form(R"(^[pPrR]?(\d{1,5})(?:\.(\d{1,5})|\[(\d{1,5})\])?$)");
    const auto match = form.match(text.trimmed());
    const QString subindex = match.captured(2) + match.captured(3);
    if (!match.hasMatch() || std::max(match.captured(1).toInt(), subindex.toInt()) > 0xFFFF) {
        return failure(
            compose(tr("\"%1\" is not a parameter, such as 918 or 1082.2. Its numbers go up to 65535."), text));
    }
    if (count > profidrive::kMostElements) {
        return failure(compose(tr("A request has at most %1 elements."), profidrive::kMostElements));
    }
    return profidrive::Place{match.captured(1).toUShort(), subindex.toUShort(),
                             static_cast<std::uint8_t>(count > 1 || !subindex.isEmpty() ? count : 0)};
}

QString keyOf(profidrive::Format format) {
    return formatKeys().contains(format) ? formatKeys().at(format)
                                         : "0x" + toText(Bytes{static_cast<std::uint8_t>(format)});
}

std::optional<profidrive::Format> driveFormatOf(const QString& key) {
    for (int code = 1; code <= 0xFF; ++code) {
        const auto format = static_cast<DriveFormat>(code);
        if (keyOf(format).compare(key.trimmed(), Qt::CaseInsensitive) == 0 && format != DriveFormat::None &&
            format != DriveFormat::Error) {
            return format;
        }
    }
    return std::nullopt;
}

QStringList elementsOf(const profidrive::Value& value) {
    if (!isNumeric(value.format)) {
        return {value.format == DriveFormat::Text ? latin1Text(value.data) : toText(value.data)};
    }
    QStringList texts;
    for (int element = 0; element < value.count(); ++element) {
        texts << (value.format == DriveFormat::Float ? floatText(floatAt(value.at(element), 0))
                                                     : toText(integerAt(value, element)));
    }
    return texts;
}

QString textOf(const profidrive::Value& value) {
    QStringList texts = elementsOf(value);
    for (int element = 0; value.format == DriveFormat::DoubleWord && element < value.count(); ++element) {
        if (const float number = floatAt(value.at(element), 0); std::abs(number) >= 1e-4F && std::abs(number) < 1e7F) {
            texts[element] = compose(tr("%1 (as a float: %2)"), texts[element], floatText(number));
        }
    }
    return texts.join(", ");
}

Json numbersOf(const profidrive::Value& value) {
    const QStringList texts = elementsOf(value);
    Json list = Json::array();
    for (const QString& text : texts) {
        const Json number = value.format == DriveFormat::Float ? Json(text.toDouble()) : Json(text.toLongLong());
        list.push_back(isNumeric(value.format) ? number : Json(text));
    }
    return list;
}

Result<profidrive::Value> parseDriveValue(profidrive::Format format, const QStringList& elements) {
    profidrive::Value value{format};
    if (format == DriveFormat::Text) {
        const QByteArray text = elements.join(' ').toLatin1();
        value.data.assign(text.begin(), text.end());
        return value;
    }
    if (!isNumeric(format)) {
        const auto bytes = parseHex(elements.join(' ').toStdString());
        if (!bytes) {
            return failure(compose(tr("\"%1\" is not bytes in hex, such as 01 FF."), elements.join(' ')));
        }
        return profidrive::Value{format, *bytes};
    }
    for (const QString& element : elements) {
        BW_TRY(appendElement(value, element.trimmed()));
    }
    return value;
}

QString driveRefusalText(std::uint16_t error) {
    constexpr int kFirstOfMakers = 0x65;
    const std::map<int, QString> texts{
        {0x00, tr("there is no such parameter")},
        {0x01, tr("it can only be read")},
        {0x02, tr("the value is outside its limits")},
        {0x03, tr("it has no such subindex")},
        {0x04, tr("it is no array, so it takes no subindex")},
        {0x05, tr("the value has the wrong type")},
        {0x06, tr("it can only be reset to 0")},
        {0x07, tr("its description can only be read")},
        {0x09, tr("it has no description")},
        {0x0B, tr("the bus has no right to change it; check the drive's access level")},
        {0x0F, tr("it has no texts")},
        {0x11, tr("the drive's present state does not allow it; many parameters change only at rest")},
        {0x12, tr("the drive does not say why")},
        {0x14, tr("the value is not one of those allowed")},
        {0x15, tr("the reply would be too long; ask for fewer elements")},
        {0x16, tr("the request is not valid for it")},
        {0x17, tr("the drive does not know that format")},
        {0x18, tr("the number of values does not fit the number of elements")}};
    if (texts.contains(error)) {
        return texts.at(error);
    }
    return compose(error >= kFirstOfMakers ? tr("error %1, which the drive's manual explains") : tr("error %1"), error);
}

} // namespace bw::core
