#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "core/model/fms_station.h"

#include <QStringList>

/// The 14 data types of FMS as text. Several values in one text have semicolons between them, and one that has a
/// semicolon itself stands in quotes.
namespace bw::core {

/// "uint16", in the order of their indices.
const QStringList& dataTypeNames();
QString nameOf(fms::DataType type);
/// Also takes the standard's names, and the index.
std::optional<fms::DataType> dataTypeOf(const QString& name);
/// An element of this type with its usual length.
fms::Component componentOf(fms::DataType type);
bool hasValidLength(const fms::Component& component);

/// "float" or "visible-string[8]"
QString typeText(const fms::Component& component);
/// "10 × uint16", or a record's fields.
QString typeText(const fms::Object& object);

QStringList splitValues(const QString& text, bool several);
QString joinValues(const QStringList& values);

Result<Bytes> encodeValue(const fms::Component& component, const QString& text);
/// More or fewer values than elements are no error here: it is the server that refuses them.
Result<Bytes> encodeValues(const fms::Layout& layout, const QStringList& values);
/// The elements that `text` leaves out are zero, or blank.
Result<Bytes> startValue(const fms::Layout& layout, const QString& text);
/// The shortest element of this type that holds each of the values, or else its usual one.
fms::Component componentFor(fms::DataType type, const QStringList& values);

/// Empty unless `data` has the layout's length. What is no value of its type is shown in hex.
QStringList decodeValues(const fms::Layout& layout, ByteView data);
/// A number as a number, a truth value as one, and the rest as text.
Json valueJson(fms::DataType type, const QString& text);
/// For a trend.
std::optional<double> numberIn(fms::DataType type, const QString& text);

/// Turns each number from the bus's byte order into `order`, or back.
Bytes reordered(const fms::Layout& layout, Bytes data, ByteOrder order);

} // namespace bw::core
