#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/base/bytes.h"

#include <QString>
#include <QStringList>

#include <concepts>

/// Turning values into the words that users read.
namespace bw::core {

QString tr(const char* text);

inline QString toText(const QString& text) {
    return text;
}
inline QString toText(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), std::ssize(utf8));
}
inline QString toText(const char* utf8) {
    return QString::fromUtf8(utf8);
}
inline QString toText(std::integral auto number) {
    return QString::number(number);
}
inline QString toText(Address address) {
    return QString::number(address.value());
}
inline QString toText(BaudRate rate) {
    return toText(nameOf(rate));
}
inline QString toText(ByteView bytes) {
    return toText(toHex(bytes));
}

/// Replaces %1, %2 and so on with the values in one pass, so a % inside a value is left alone.
template <class... Values>
QString compose(const QString& pattern, const Values&... values) {
    return pattern.arg(toText(values)...);
}

/// `one` or `many`, with the count put in for %1.
QString counted(std::int64_t count, const QString& one, const QString& many);

/// "8, 12, 14"
QString listText(const std::vector<int>& numbers);

/// "0x80E0"
QString identText(int ident);
/// "7.93 ms", with about three significant digits.
QString millisecondsText(double milliseconds);
/// "300 bits (0.2 ms)"
QString bitsText(BitTime time, BaudRate rate);

/// Parses a decimal number, or a hex number that starts with 0x.
std::optional<std::int64_t> parseInteger(const QString& text);

/// The word's letters and digits in lower case, so that "Local SAP" and "local_sap" compare equal.
QString folded(const QString& word);

/// ` Did you mean "x"?` if one of the candidates is close to `word`, else nothing.
QString suggestion(const QString& word, const QStringList& candidates);

} // namespace bw::core
