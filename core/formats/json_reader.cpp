#include "core/formats/json_reader.h"

#include "core/base/text.h"

#include <cmath>
#include <set>
#include <utility>

namespace bw::core {
namespace {

constexpr int kDeepestNesting = 64;
constexpr std::size_t kMostKeys = 4096;
constexpr std::int64_t kMostValues = 3'000'000;
constexpr std::size_t kMostFindings = 1000;

/// Finds JSON that the parser would accept but we must refuse, such as duplicate keys or too deep nesting.
struct Inspector : nlohmann::json_sax<Json> {
    std::vector<std::set<std::string>> open;
    std::int64_t values = 0;
    QString problem;

    bool null() override { return count(); }
    bool boolean(bool /*value*/) override { return count(); }
    bool number_integer(number_integer_t /*value*/) override { return count(); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return count(); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return count(); }
    bool string(string_t& /*value*/) override { return count(); }
    bool binary(binary_t& /*value*/) override { return count(); }
    bool start_array(std::size_t size) override { return start_object(size); }
    bool end_array() override { return end_object(); }

    bool start_object(std::size_t /*size*/) override {
        open.emplace_back();
        return open.size() <= kDeepestNesting
                   ? count()
                   : refuse(compose(tr("it nests deeper than the limit of %1"), kDeepestNesting));
    }
    bool end_object() override {
        open.pop_back();
        return true;
    }
    bool key(string_t& name) override {
        if (open.back().size() == kMostKeys) {
            return refuse(compose(tr("an object has more than %1 keys, which is the limit"), kMostKeys));
        }
        return open.back().insert(name).second ||
               refuse(compose(tr("the key \"%1\" stands twice in one object"), name));
    }
    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
        return refuse(QString::fromUtf8(error.what()).section("] ", 1).left(300));
    }

    bool count() {
        return ++values <= kMostValues ||
               refuse(compose(tr("it has more than %1 values, which is the limit"), kMostValues));
    }
    bool refuse(const QString& why) {
        problem = why;
        return false;
    }
};

} // namespace

Result<Json> parseJson(std::string_view text, const QString& fileName, JsonKind kind) {
    Inspector inspector;
    if (!Json::sax_parse(text, &inspector, Json::input_format_t::json, true, true)) {
        return failure(compose(kind == JsonKind::ProjectText ? tr("%1 is not valid project text: %2.")
                                                             : tr("%1 is not valid JSON: %2."),
                               fileName, inspector.problem));
    }
    return Json::parse(text, nullptr, false, true);
}

std::optional<std::int64_t> integerOf(const Json& value) {
    if (value.is_string()) {
        return parseInteger(toText(value.get_ref<const std::string&>()));
    }
    constexpr double kExact = 1e15;
    const double number = value.is_number() ? value.get<double>() : kExact;
    return std::abs(number) < kExact && number == std::floor(number) ? std::optional(static_cast<std::int64_t>(number))
                                                                     : std::nullopt;
}

JsonReader::JsonReader(const Json& object, QString place, Findings& findings)
    : object_(object), place_(std::move(place)), findings_(findings) {}

void JsonReader::setPlace(QString place, std::optional<int> station, std::optional<int> slot) {
    place_ = std::move(place);
    station_ = station;
    slot_ = slot;
}

JsonReader JsonReader::within(const Json& object, const QString& place) const {
    JsonReader inner(object, {}, findings_);
    inner.setPlace(place_ + ", " + place, station_);
    return inner;
}

const Json* JsonReader::any(const char* key) {
    asked_ << key;
    const auto found = object_.find(key);
    return found == object_.end() || found->is_null() ? nullptr : &*found;
}

const Json* JsonReader::typed(const char* key, Json::value_t type, const QString& expected) {
    const Json* value = any(key);
    if (value && value->type() != type) {
        wrongType(key, *value, expected);
        return nullptr;
    }
    return value;
}

const Json* JsonReader::object(const char* key) {
    return typed(key, Json::value_t::object, tr("an object in { }"));
}

const Json* JsonReader::list(const char* key) {
    return typed(key, Json::value_t::array, tr("a list in [ ]"));
}

std::optional<int> JsonReader::integer(const char* key) {
    const Json* value = any(key);
    const auto number = value ? integerOf(*value) : std::nullopt;
    if (number && std::in_range<int>(*number)) {
        return static_cast<int>(*number);
    }
    if (value) {
        wrongType(key, *value, number ? tr("a smaller number") : tr("a whole number"));
    }
    return std::nullopt;
}

std::optional<bool> JsonReader::boolean(const char* key) {
    const Json* value = typed(key, Json::value_t::boolean, tr("true or false"));
    return value ? std::optional(value->get<bool>()) : std::nullopt;
}

std::optional<QString> JsonReader::text(const char* key) {
    const Json* value = typed(key, Json::value_t::string, tr("a text in quotes"));
    return value ? std::optional(toText(value->get_ref<const std::string&>())) : std::nullopt;
}

std::optional<Bytes> JsonReader::bytes(const char* key) {
    const Json* value = any(key);
    auto parsed = value && value->is_string() ? parseHex(value->get_ref<const std::string&>()) : std::nullopt;
    if (value && !parsed) {
        wrongType(key, *value, tr("bytes such as \"0A 35\""));
    }
    return parsed;
}

void JsonReader::complain(Severity severity, Rule rule, const QString& message) {
    // Past the limit, only an error is still added, as it shows that the project is incomplete.
    if (findings_.size() >= kMostFindings &&
        (severity != Severity::Error || findings_.back().severity == Severity::Error)) {
        return;
    }
    findings_.push_back({.severity = severity,
                         .rule = rule,
                         .message = compose(tr("%1: %2"), place_, message),
                         .station = station_,
                         .slot = slot_});
}

void JsonReader::wrongType(const QString& key, const Json& value, const QString& expected) {
    complain(Severity::Error, Rule::WrongType,
             compose(tr("\"%1\" is %2, and must be %3."), key, toText(value.dump()).left(60), expected));
}

void JsonReader::finish() {
    for (const auto& item : object_.items()) {
        if (const QString key = toText(item.key()); findings_.size() < kMostFindings && !asked_.contains(key)) {
            complain(Severity::Warning, Rule::UnknownKey,
                     compose(tr("the key \"%1\" means nothing here, and is left out."), key) + suggestion(key, asked_));
        }
    }
}

} // namespace bw::core
