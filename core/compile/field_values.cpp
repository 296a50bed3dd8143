#include "core/compile/field_values.h"

#include "core/base/text.h"
#include "core/model/parameter_values.h"

#include <algorithm>

namespace bw::core {
namespace {

QStringList keysOf(const std::vector<gsd::Field>& fields) {
    QStringList keys;
    for (const gsd::Field& field : fields) {
        keys << toText(field.key);
    }
    return keys;
}

/// A single label, such as 0 for "off", says nothing against the other values.
void checkLabel(const gsd::Device& device, const gsd::Field& field, std::int64_t value,
                const StationFindings& findings) {
    const gsd::Parameter& parameter = *field.parameter;
    if (value != parameter.defaultValue && !device.labelsOf(parameter).contains(value) &&
        labelledValuesOf(device, parameter).size() > 1) {
        findings.warning(Rule::ParameterUnlabelled, "parameters",
                         compose(tr("\"%1\" is %2, for which the GSD file has no label. The device may refuse it."),
                                 field.key, value));
    }
}

} // namespace

gsd::FieldValues resolveValues(const gsd::Device& device, const std::vector<gsd::Field>& fields,
                               const ParameterValues& values, const StationFindings& findings) {
    gsd::FieldValues numbers;
    for (const auto& [key, value] : values) {
        const auto field = std::ranges::find(fields, key.toStdString(), &gsd::Field::key);
        if (field == fields.end()) {
            findings.error(Rule::ParameterUnknown, "parameters",
                           compose(tr("there is no parameter \"%1\"."), key) +
                               (findings.wantsHints() ? suggestion(key, keysOf(fields)) : QString()));
            continue;
        }
        const gsd::Parameter& parameter = *field->parameter;
        const auto number = numberOf(value, device, parameter);
        if (!number || (!parameter.accepts(*number) && number != parameter.defaultValue)) {
            const QString given = std::visit([](const auto& either) { return toText(either); }, value);
            findings.error(
                Rule::ParameterValue, "parameters",
                compose(tr("\"%1\" cannot be %2. It takes %3."), key, given, choicesText(device, parameter)));
        } else if (field->isCalculated()) {
            findings.warning(Rule::SettingUnused, "parameters",
                             compose(tr("\"%1\" is calculated, so its value in the project does not count."), key));
        } else if (!parameter.changeable && number != parameter.defaultValue) {
            findings.error(Rule::ParameterFixed, "parameters",
                           compose(tr("the GSD file fixes \"%1\" at %2."), key, parameter.defaultValue));
        } else {
            numbers[field->key] = *number;
            checkLabel(device, *field, *number, findings);
        }
    }
    return numbers;
}

} // namespace bw::core
