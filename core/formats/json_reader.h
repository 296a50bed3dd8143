#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "protocol/base/bytes.h"

#include <QStringList>

namespace bw::core {

enum class JsonKind : std::uint8_t { ProjectText, Other };

/// Parses JSON and allows comments. A duplicate key is an error, as one of its values would be lost.
Result<Json> parseJson(std::string_view text, const QString& fileName, JsonKind kind = JsonKind::ProjectText);

/// Reads one JSON object key by key, and turns a wrong type and an unknown key into findings.
class JsonReader {
public:
    /// `place` starts each message: "Station 8".
    JsonReader(const Json& object, QString place, Findings& findings);

    void setPlace(QString place, std::optional<int> station, std::optional<int> slot = std::nullopt);

    /// A reader for a part of this object. `place` is added to this one's: "CREF 2".
    JsonReader within(const Json& object, const QString& place) const;

    /// These getters return nothing if the key is missing, null, or of the wrong type.
    const Json* any(const char* key);
    const Json* object(const char* key);
    const Json* list(const char* key);
    std::optional<int> integer(const char* key);
    std::optional<bool> boolean(const char* key);
    std::optional<QString> text(const char* key);
    std::optional<Bytes> bytes(const char* key);

    void complain(Severity severity, Rule rule, const QString& message);
    void wrongType(const QString& key, const Json& value, const QString& expected);
    /// Reports each key that no getter has read as unknown.
    void finish();

private:
    const Json* typed(const char* key, Json::value_t type, const QString& expected);

    const Json& object_;
    QString place_;
    std::optional<int> station_;
    std::optional<int> slot_;
    Findings& findings_;
    QStringList asked_;
};

/// Reads a whole number. Also accepts the forms 8.0 and "0x80E0".
std::optional<std::int64_t> integerOf(const Json& value);

} // namespace bw::core
