#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "protocol/profidrive/parameters.h"

/// A drive's parameters as text.
namespace bw::core {

/// "1082", "1082[2]", or "947[0..7]"
QString textOf(const profidrive::Place& place);
/// Reads "1082", "1082.2", "p1082[2]" and the like.
Result<profidrive::Place> parseDrivePlace(const QString& text, int count = 1);

/// "float" or "word": never translated, as programs read it.
QString keyOf(profidrive::Format format);
std::optional<profidrive::Format> driveFormatOf(const QString& key);

/// A text for each element, which `parseDriveValue` takes back exactly.
QStringList elementsOf(const profidrive::Value& value);
/// "1500.0, 750.0". A double word that may well be a float is shown both ways.
QString textOf(const profidrive::Value& value);
Json numbersOf(const profidrive::Value& value);
/// A double word is taken as a float if it is written with a decimal point.
Result<profidrive::Value> parseDriveValue(profidrive::Format format, const QStringList& elements);

/// "the value is outside its limits"
QString driveRefusalText(std::uint16_t error);

} // namespace bw::core
