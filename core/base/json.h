#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"

#include <nlohmann/json.hpp>

// NOLINTBEGIN(readability-identifier-naming): the library finds these by name
template <>
struct nlohmann::adl_serializer<QString> {
    static void to_json(ordered_json& json, const QString& text) { json = text.toStdString(); }
};

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
    static void to_json(ordered_json& json, const std::optional<T>& value) {
        json = value ? ordered_json(*value) : ordered_json();
    }
};
// NOLINTEND(readability-identifier-naming)

namespace bw::core {

/// Keys stay in the order that they were written in, for people and for git.
using Json = nlohmann::ordered_json;

Json toJson(const Findings& findings);
/// Its details, and then its message.
Json toJson(const Error& error);

/// Indented, with a final line end.
std::string dump(const Json& json);

} // namespace bw::core
