#pragma once

#include "core/base/result.h"
#include "core/base/text.h"

#include <functional>

/// The attributes of CRL entries, objects and FMS settings, each read and written as text. The same tables drive the
/// text format, CSV, the project file's columns, the range checks and the editors' forms.
namespace bw::core {

struct FieldInfo {
    enum class Form : std::uint8_t {
        Number, ///< a whole number, or one of `words`
        Choice, ///< one of `words`
        Switch, ///< "true" or "false"
        Set,    ///< some of `words` with commas between them, or "none"
        List,   ///< any texts with commas between them
        Text,
        Values, ///< see core/model/fms_values.h
    };

    const char* key;
    const char* title; ///< `title` and `help` are to be passed through core::tr
    const char* help;
    Form form = Form::Text;
    QStringList words{};
    std::optional<std::pair<int, int>> range{}; ///< a number outside it is accepted, and reported as a finding
    bool optional = false;                      ///< the empty text leaves it unset
    const char* takes = nullptr;                ///< describes the valid texts, if a Text field is restricted

    /// Describes the valid input for a message, such as "true or false".
    QString expectation() const;
};

template <class T>
struct Field : FieldInfo {
    std::function<QString(const T&)> get{};
    /// Returns false and changes nothing if the text does not have the field's form.
    std::function<bool(T&, const QString&)> set{};
    std::function<bool(const T&)> condition{};
    /// The words that an editor should offer for this record. If unset, it offers all of `words`.
    std::function<QStringList(const T&)> offered{};

    /// Whether the field has any meaning, given the record's other attributes.
    bool applies(const T& record) const { return !condition || condition(record); }

    Field when(std::function<bool(const T&)> holds) && {
        condition = std::move(holds);
        return std::move(*this);
    }

    Result<> assign(T& record, const QString& text) const {
        if (set(record, text)) {
            return {};
        }
        return failure(compose(tr("%1 is \"%2\", and must be %3."), tr(title), text.left(60), expectation()));
    }
};

template <class T>
using Fields = std::vector<Field<T>>;

/// The field with this key, which must exist.
template <class T>
const Field<T>& fieldOf(const Fields<T>& fields, const QString& key) {
    return *std::ranges::find_if(fields, [&](const FieldInfo& field) { return key == field.key; });
}

inline constexpr QLatin1StringView kNone("none");

/// Parses an integer. Accepts "241.0" and "241,00" from spreadsheets, but not "3.000", which may mean three thousand.
std::optional<std::int64_t> wholeNumber(const QString& text);
std::optional<bool> truthOf(const QString& text);

/// Splits the text of a Set field into its words.
QStringList wordsIn(const QString& text);
/// `names` has the word for each bit, from the lowest.
QString maskText(std::uint32_t mask, const QStringList& names);
std::optional<std::uint32_t> parseMask(const QString& text, const QStringList& names);

/// Makes the common kinds of field. `place` is a member pointer, or a function that returns a reference into the
/// record.
template <class T>
struct FieldMaker {
    using Form = FieldInfo::Form;
    using Names = std::vector<std::pair<QString, int>>; ///< if a value has several names, the first is written

    /// A field for an int, an optional int, an enum or a bool, whose values may have names.
    template <class Place>
    static Field<T> named(FieldInfo info, Place place, const Names& names) {
        using Value = std::remove_cvref_t<std::invoke_result_t<Place, T&>>;
        info.optional = std::is_same_v<Value, std::optional<int>>;
        for (const auto& [name, value] : names) {
            if (std::ranges::find(names, value, &Names::value_type::second)->first == name) {
                info.words << name;
            }
        }
        Field<T> field{info};
        field.get = [=](const T& record) { return textOf(numberIn(std::invoke(place, record)), names); };
        field.set = [=](T& record, const QString& text) {
            const auto number = numberFor(text, info, names);
            if (number) {
                const int whole = *number;
                std::invoke(place, record) = static_cast<Value>(whole);
            } else if (info.optional && text.trimmed().isEmpty()) {
                std::invoke(place, record) = Value();
                return true;
            }
            return number.has_value();
        };
        return field;
    }

    static Field<T> number(FieldInfo info, auto place, int min, int max, const Names& names = {}) {
        info.form = Form::Number;
        info.range = {min, max};
        return named(info, place, names);
    }
    static Field<T> choice(FieldInfo info, auto place, const Names& names) {
        info.form = Form::Choice;
        return named(info, place, names);
    }
    static Field<T> flag(FieldInfo info, auto place) {
        info.form = Form::Switch;
        return named(info, place, {{"false", 0}, {"true", 1}});
    }

    /// A field for a bit mask in an int or an optional int.
    static Field<T> mask(FieldInfo info, auto place, const QStringList& names) {
        info.form = Form::Set;
        Field<T> field = named(info, place, {});
        field.words = names;
        field.get = [=](const T& record) {
            const auto bits = numberIn(std::invoke(place, record));
            return bits ? maskText(*bits, names) : QString();
        };
        field.set = [=, optional = field.optional](T& record, const QString& text) {
            const auto bits = parseMask(text, names);
            if (optional && text.trimmed().isEmpty()) {
                std::invoke(place, record) = {};
            } else if (bits) {
                std::invoke(place, record) =
                    static_cast<std::remove_cvref_t<decltype(std::invoke(place, record))>>(static_cast<int>(*bits));
            }
            return bits.has_value();
        };
        return field;
    }
    static Field<T> groups(FieldInfo info, auto place) {
        return mask(std::move(info), place, {"1", "2", "3", "4", "5", "6", "7", "8"});
    }

    /// A field for a std::string in UTF-8.
    static Field<T> text(FieldInfo info, auto place) {
        return {std::move(info), [=](const T& record) { return toText(std::invoke(place, record)); },
                [=](T& record, const QString& text) {
                    std::invoke(place, record) = text.toStdString();
                    return true;
                }};
    }

private:
    static std::optional<int> numberIn(const std::optional<int>& value) { return value; }
    static std::optional<int> numberIn(const auto& value) { return static_cast<int>(value); }

    static QString textOf(std::optional<int> number, const Names& names) {
        const auto name = std::ranges::find(names, number, &Names::value_type::second);
        if (name != names.end()) {
            return name->first;
        }
        return number ? toText(*number) : QString();
    }

    static std::optional<int> numberFor(const QString& text, const FieldInfo& info, const Names& names) {
        for (const auto& [name, value] : names) {
            if (folded(name) == folded(text)) {
                return value;
            }
        }
        if (info.form == Form::Switch) {
            return truthOf(text);
        }
        const auto number = info.form == Form::Number ? wholeNumber(text) : std::nullopt;
        return number && std::in_range<int>(*number) ? std::optional(static_cast<int>(*number)) : std::nullopt;
    }
};

} // namespace bw::core
