#include "core/model/parameter_values.h"

#include "core/base/text.h"

#include <algorithm>

namespace bw::core {
namespace {

const gsd::Field* findField(const std::vector<gsd::Field>& fields, const std::string& key) {
    auto found = std::ranges::find(fields, key, &gsd::Field::key);
    if (found == fields.end()) {
        found = std::ranges::find_if(fields, [&](const gsd::Field& field) { return gsd::sameName(field.key, key); });
    }
    return found == fields.end() ? nullptr : &*found;
}

} // namespace

std::optional<std::int64_t> numberOf(const ParameterValue& value, const gsd::Device& device,
                                     const gsd::Parameter& parameter) {
    if (const auto* number = std::get_if<std::int64_t>(&value)) {
        return *number;
    }
    // One label may stand for several values, not all of them allowed; "mW" and "MW" may both be labels.
    const std::string wanted = std::get<QString>(value).toStdString();
    std::optional<std::int64_t> best;
    int bestRank = 0;
    for (const auto& [number, label] : device.labelsOf(parameter)) {
        const int rank =
            gsd::sameName(label, wanted) ? 1 + (label == wanted ? 2 : 0) + (parameter.accepts(number) ? 1 : 0) : 0;
        if (rank > bestRank) {
            bestRank = rank;
            best = number;
        }
    }
    return best ? best : parseInteger(std::get<QString>(value));
}

QString valueText(std::int64_t value, const gsd::Device& device, const gsd::Parameter& parameter) {
    const auto& labels = device.labelsOf(parameter);
    const auto label = labels.find(value);
    return label == labels.end() || label->second.empty() ? toText(value) : toText(label->second);
}

QString allowedText(const gsd::Parameter& parameter) {
    QStringList parts;
    const auto& stated = parameter.allowed.ranges;
    for (const gsd::Range range : stated.empty() ? std::vector{parameter.capacity()} : stated) {
        parts << (range.min == range.max ? toText(range.min) : compose(tr("%1 to %2"), range.min, range.max));
    }
    return parts.join(", ");
}

QString choicesText(const gsd::Device& device, const gsd::Parameter& parameter) {
    constexpr qsizetype kMostShown = 8;
    QStringList choices;
    for (const auto& [value, label] : device.labelsOf(parameter)) {
        if (parameter.accepts(value)) {
            choices << compose(QStringLiteral("%1 (\"%2\")"), value, label);
        }
    }
    return choices.isEmpty() || choices.size() > kMostShown ? allowedText(parameter) : choices.join(", ");
}

std::vector<std::int64_t> choicesOf(const gsd::Device& device, const gsd::Parameter& parameter) {
    constexpr std::int64_t kLongestList = 300;
    constexpr std::size_t kMostWithoutLabel = 16;
    const auto& stated = parameter.allowed.ranges;
    std::vector<std::int64_t> choices;
    for (const gsd::Range range : stated.empty() ? std::vector{parameter.capacity()} : stated) {
        const gsd::Range possible{std::max(range.min, parameter.capacity().min),
                                  std::min(range.max, parameter.capacity().max)};
        for (std::int64_t value = possible.min; value <= possible.max; ++value) {
            if (std::ssize(choices) == kLongestList) {
                return {};
            }
            choices.push_back(value);
        }
    }
    const auto& labels = device.labelsOf(parameter);
    const std::size_t unlabelled =
        std::ranges::count_if(choices, [&](std::int64_t value) { return !labels.contains(value); });
    const bool isList = stated.size() > 1 || parameter.bits == 1;
    return isList || (!labels.empty() && unlabelled <= kMostWithoutLabel) ? choices : std::vector<std::int64_t>();
}

std::vector<std::int64_t> labelledValuesOf(const gsd::Device& device, const gsd::Parameter& parameter) {
    std::vector<std::int64_t> values;
    for (const auto& [value, label] : device.labelsOf(parameter)) {
        if (parameter.accepts(value) && !label.empty()) {
            values.push_back(value);
        }
    }
    return values;
}

std::int64_t valueOf(const ParameterValues& values, const gsd::Device& device, const gsd::Field& field) {
    const auto given = values.find(toText(field.key));
    const auto number = given == values.end() ? std::nullopt : numberOf(given->second, device, *field.parameter);
    return number.value_or(field.parameter->defaultValue);
}

void setValue(ParameterValues& values, const gsd::Field& field, std::int64_t value) {
    if (value == field.parameter->defaultValue) {
        values.erase(toText(field.key));
    } else {
        values[toText(field.key)] = value;
    }
}

void spellAsInGsd(ParameterValues& values, const std::vector<gsd::Field>& fields) {
    for (const auto& [key, value] : ParameterValues(values)) {
        const gsd::Field* field = findField(fields, key.toStdString());
        if (field && values.emplace(toText(field->key), value).second) {
            values.erase(key);
        }
    }
}

} // namespace bw::core
