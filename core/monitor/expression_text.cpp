#include "core/monitor/expression_text.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

using ExpressionError = capture::Expression::Error;

QString mistakeText(const ExpressionError& error) {
    QStringList choices;
    std::ranges::transform(error.choices, std::back_inserter(choices),
                           [](std::string_view word) { return toText(word); });
    const QString word = toText(error.word);
    const QString instead = word.isEmpty() ? tr("at the end") : compose(tr("in the place of \"%1\""), word);
    const QString close = suggestion(word, choices);
    const QString help = close.isEmpty() ? ' ' + compose(tr("There are: %1."), choices.join(", ")) : close;
    switch (error.kind) {
    case ExpressionError::Kind::UnknownField: return compose(tr("\"%1\" is no field."), word) + help;
    case ExpressionError::Kind::UnknownValue: return compose(tr("\"%1\" is no value of that field."), word) + help;
    case ExpressionError::Kind::ValueExpected: return compose(tr("A value is missing %1."), instead);
    case ExpressionError::Kind::ComparisonExpected:
        return compose(tr("One of %1 is missing %2."), choices.join(' '), instead);
    case ExpressionError::Kind::ConditionExpected:
        return compose(tr("A condition such as station == 8 is missing %1."), instead);
    case ExpressionError::Kind::OperatorExpected: return compose(tr("&& or || is missing before \"%1\"."), word);
    case ExpressionError::Kind::BracketExpected: return compose(tr("A closing bracket is missing %1."), instead);
    case ExpressionError::Kind::OnlyEquality: return tr("That field can only be compared with == or !=.");
    case ExpressionError::Kind::TooLarge: break;
    }
    return compose(tr("An expression has at most %1 characters and %2 levels."), capture::Expression::kLongestText,
                   capture::Expression::kDeepestNesting);
}

} // namespace

std::expected<capture::Expression, ExpressionMistake> parseExpression(const QString& text) {
    const std::string utf8 = withoutPreset(text).toStdString();
    auto parsed = capture::Expression::parse(utf8);
    if (parsed) {
        return std::move(*parsed);
    }
    const ExpressionError& error = parsed.error();
    const QString before = toText(std::string_view(utf8).substr(0, error.position));
    return std::unexpected(ExpressionMistake{mistakeText(error), static_cast<int>(before.size()),
                                             static_cast<int>(toText(error.word).size())});
}

std::span<const TriggerPreset> triggerPresets() {
    static constexpr auto kPresets = std::to_array<TriggerPreset>(
        {{"station-lost", QT_TRANSLATE_NOOP("bw::core", "A station is lost"), "lost"},
         {"disturbance", QT_TRANSLATE_NOOP("bw::core", "A telegram is damaged or repeated"), "damaged || repeat"},
         {"device-fault", QT_TRANSLATE_NOOP("bw::core", "A slave reports a fault"), "diag == Ext_Diag"},
         {"start-refused", QT_TRANSLATE_NOOP("bw::core", "A slave refuses its start"),
          "diag == Prm_Fault || diag == Cfg_Fault"},
         {"start-up", QT_TRANSLATE_NOOP("bw::core", "A slave is started"), "service == Set_Prm && request"},
         {"master-clear", QT_TRANSLATE_NOOP("bw::core", "A master is in Clear"),
          "service == Global_Control && data[0] & 2 == 2"}});
    return kPresets;
}

QString withoutPreset(const QString& text) {
    const auto preset =
        std::ranges::find_if(triggerPresets(), [&](const TriggerPreset& it) { return text.trimmed() == it.key; });
    return preset == triggerPresets().end() ? text : preset->expression;
}

} // namespace bw::core
