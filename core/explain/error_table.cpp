#include "core/explain/error_table.h"

#include "core/base/text.h"

#include <QRegularExpression>

#include <algorithm>
#include <array>

namespace bw::core {
namespace {

constexpr int kCodesPerClass = 100;

/// Whether the error matches the numbers in a search.
bool hasNumbers(const ErrorText& error, const QList<std::int64_t>& numbers) {
    if (error.group != ErrorGroup::Service && error.group != ErrorGroup::Fma7Service) {
        return numbers.isEmpty() || numbers == QList<std::int64_t>{error.code};
    }
    const QList<std::int64_t> own{error.code / kCodesPerClass, error.code % kCodesPerClass};
    return numbers == own.mid(0, numbers.size());
}

} // namespace

QString ErrorText::label() const {
    switch (group) {
    case ErrorGroup::Number: return compose(tr("error 0x%1 (%2)"), Bytes{static_cast<std::uint8_t>(code)}, code);
    case ErrorGroup::Initiate: return compose(tr("initiate error %1"), code);
    case ErrorGroup::Service: return compose(tr("class %1, code %2"), code / kCodesPerClass, code % kCodesPerClass);
    case ErrorGroup::Fma7Initiate: return compose(tr("FMA7 initiate error %1"), code);
    case ErrorGroup::Fma7Service:
        return compose(tr("FMA7 class %1, code %2"), code / kCodesPerClass, code % kCodesPerClass);
    case ErrorGroup::Fma7Abort: return compose(tr("FMA7 abort %1"), code);
    case ErrorGroup::UserAbort: return compose(tr("user abort %1"), code);
    case ErrorGroup::FmsAbort:
    case ErrorGroup::LliAbort:
    case ErrorGroup::FdlAbort: return compose(tr("%1 abort %2"), keyOf(group).left(3).toUpper(), code);
    default: return compose(tr("%1 start error %2"), keyOf(group).left(3).toUpper(), code);
    }
}

QString ErrorText::numbered() const {
    return compose("%1 (%2).", tr(meaning).chopped(1), label());
}

QString keyOf(ErrorGroup group) {
    constexpr std::array kKeys{"number",        "initiate",     "service",   "user-abort", "fms-abort",
                               "lli-abort",     "fdl-abort",    "fdl-start", "lli-start",  "ali-start",
                               "fma7-initiate", "fma7-service", "fma7-abort"};
    return kKeys.at(static_cast<std::size_t>(group));
}

ErrorText errorText(ErrorGroup group, int code) {
    const auto found = std::ranges::find(errorTable(), std::pair(group, code),
                                         [](const ErrorText& error) { return std::pair(error.group, error.code); });
    if (found != errorTable().end()) {
        return *found;
    }
    return {group, code, QT_TRANSLATE_NOOP("bw::core", "The number is not one that Buswright knows."),
            QT_TRANSLATE_NOOP("bw::core", "Look it up in the device's manual.")};
}

ErrorText serviceErrorText(ErrorGroup group, int errorClass, int code) {
    ErrorText text = errorText(group, code < kCodesPerClass ? errorClass * kCodesPerClass + code : -1);
    text.code = errorClass * kCodesPerClass + code % kCodesPerClass;
    return text;
}

std::vector<ErrorText> searchErrors(const QString& query) {
    static const QRegularExpression separator(R"([\s,./]+)");
    QList<std::int64_t> numbers;
    QStringList words;
    for (const QString& word : query.split(separator, Qt::SkipEmptyParts)) {
        if (const auto number = parseInteger(word)) {
            numbers << *number;
        } else {
            words << word;
        }
    }
    std::vector<ErrorText> found;
    std::ranges::copy_if(errorTable(), std::back_inserter(found), [&](const ErrorText& error) {
        // If the query has a number, its words only select the kind of error.
        const QString text = error.label() + ' ' + keyOf(error.group) +
                             (numbers.isEmpty() ? tr(error.meaning) + tr(error.cure) : QString());
        return hasNumbers(error, numbers) && std::ranges::all_of(words, [&](const QString& word) {
                   return text.contains(word, Qt::CaseInsensitive);
               });
    });
    return found;
}

ErrorDetails::Layer layerOf(ErrorGroup group) {
    switch (group) {
    case ErrorGroup::FmsAbort: return ErrorDetails::Layer::Fms;
    case ErrorGroup::Fma7Abort: return ErrorDetails::Layer::Fma7;
    case ErrorGroup::LliAbort: return ErrorDetails::Layer::Lli;
    case ErrorGroup::FdlAbort: return ErrorDetails::Layer::Fdl;
    default: return ErrorDetails::Layer::User;
    }
}

} // namespace bw::core
