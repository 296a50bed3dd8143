#include "gsd/checks/checks.h"

#include <algorithm>

namespace bw::gsd {
namespace {

using ValueCheck = std::span<const Value>;

bool isNumeric(const Value& value) {
    return value.isNumber() || value.kind == Value::Kind::Range;
}

/// Whether the values are of the kinds that the shape asks for.
bool fits(Shape shape, ValueCheck values) {
    const auto allFrom = [&](std::size_t first, auto test) { return std::ranges::all_of(values.subspan(first), test); };
    const std::size_t count = values.size();
    switch (shape) {
    case Shape::Nothing: return count == 0;
    case Shape::Number: return count == 1 && values[0].isNumber();
    case Shape::Text: return count == 1 && values[0].isText();
    case Shape::Bytes: return count > 0 && allFrom(0, &Value::isNumber);
    case Shape::Family:
        return count > 0 && values[0].isNumber() && (count == 1 || values[1].kind == Value::Kind::Families);
    case Shape::BitRange: return count == 1 && isNumeric(values[0]);
    case Shape::ModuleHead: return count > 0 && values[0].isText() && allFrom(1, &Value::isNumber);
    case Shape::ParameterHead: return count == 2 && values[0].isNumber() && values[1].isText();
    case Shape::DataType: return count > 0 && allFrom(0, isNumeric);
    case Shape::SlotLine: return count > 2 && values[0].isText() && values[1].isNumber() && allFrom(2, isNumeric);
    case Shape::Anything: break;
    }
    return true;
}

/// Where the part starts whose values have commas between them.
std::optional<std::size_t> listStart(Shape shape) {
    switch (shape) {
    case Shape::Bytes: return 0;
    case Shape::ModuleHead:
    case Shape::DataType: return 1;
    case Shape::SlotLine: return 2;
    default: return std::nullopt;
    }
}

class StatementCheck {
public:
    StatementCheck(const Subject& subject, const Statement& statement)
        : subject_(subject),
          report_(subject.report),
          statement_(statement),
          keyword_(*statement.keyword),
          values_(statement.values),
          matters_(matters(keyword_)) {}

    void run() {
        checkTexts();
        checkContinuation();
        if (checkForm()) {
            checkList();
            checkIndex();
            checkNumbers();
        }
    }

private:
    std::string_view effect() const {
        return matters_ ? "The device may be set up wrongly." : "The line may be ignored.";
    }

    bool checkForm() {
        const bool wantsEquals = keyword_.shape != Shape::Nothing && keyword_.shape != Shape::DataType;
        if (const auto junk = statement_.junk) {
            report_.addFor(matters_, Rule::Syntax, *junk, "\"{}\" cannot be read; the form is: {}. {}",
                           subject_.excerpt(*junk), formOf(keyword_), effect());
        } else if (statement_.index.has_value() != keyword_.index.has_value()) {
            report_.addFor(matters_, Rule::Syntax, statement_.nameSpan(),
                           "{} {} number in brackets; the form is: {}. {}", keyword_.name,
                           keyword_.index ? "needs a" : "takes no", formOf(keyword_), effect());
        } else if (values_.empty() && keyword_.shape != Shape::Nothing) {
            report_.addFor(matters_, Rule::Syntax, statement_.span, "{} has no value; the form is: {}. {}",
                           keyword_.name, formOf(keyword_), effect());
        } else if (statement_.hasEquals != wantsEquals || !fits(keyword_.shape, values_)) {
            // What follows an open quote has gone into the text, which is reported as such.
            if (values_.empty() || values_.back().kind != Value::Kind::OpenText) {
                report_.addFor(matters_, Rule::Syntax, statement_.span, "The form of this line is: {}. {}",
                               formOf(keyword_), effect());
            }
        } else {
            return true;
        }
        return false;
    }

    void checkTexts() {
        constexpr std::size_t kLongestName = 32;
        const std::size_t limit = keyword_.shape == Shape::Text ? keyword_.range.max : kLongestName;
        for (const Value& value : values_) {
            if (value.kind == Value::Kind::Families && std::ranges::count(value.raw, '@') > 3) {
                report_.add(Rule::FamilyDepth, value.span,
                            "There are more than three sub-families, so a catalogue may misplace the device.");
            } else if (value.kind == Value::Kind::OpenText) {
                report_.addFor(matters_, Rule::TextUnclosed, value.span,
                               "The closing quote is missing, so the rest of the line becomes part of the text.");
            } else if (value.isText() && value.raw.empty()) {
                report_.add(Rule::TextEmpty, value.span, "The text is empty, so nothing is shown for it.");
            } else if (value.isText() && (value.raw.size() > limit || value.raw.contains('\\'))) {
                const std::string text = value.text();
                if (countCharacters(text) > limit) {
                    report_.add(Rule::TextLong, value.span,
                                "The text has {} characters, and tools may cut it off at {}.", countCharacters(text),
                                limit);
                }
                if (text.contains('\\')) {
                    report_.add(Rule::TextBackslash, value.span,
                                "Some tools take a backslash in a text for the end of the line.");
                }
            }
        }
    }

    void checkContinuation() {
        constexpr std::string_view kBlanks = " \t";
        const std::size_t next = subject_.text.find_first_not_of(kBlanks, statement_.span.end());
        const bool dangling = next != std::string_view::npos && subject_.text[next] == '\\';
        bool gap = dangling;
        if (!gap && subject_.textOf(statement_.span).contains('\\')) {
            for (int line = subject_.lineOf(statement_.span) + 1; line < subject_.lines.lineOf(statement_.span.end());
                 ++line) {
                const std::string_view text = subject_.lines.textOf(line);
                const std::size_t first = text.find_first_not_of(kBlanks);
                gap = gap || (keyword_.shape != Shape::Text && (first == std::string_view::npos || text[first] == ';'));
            }
        }
        if (gap) {
            report_.add(Rule::ContinuationGap, statement_.nameSpan(),
                        "An empty or comment line follows a backslash. Many tools end the statement there.");
        }
    }

    void checkList() {
        if (statement_.strayComma) {
            report_.add(Rule::CommaStray, *statement_.strayComma,
                        "No value follows this comma. Some tools read a zero there, or refuse the file.");
        }
        const std::size_t first = listStart(keyword_.shape).value_or(values_.size());
        for (std::size_t index = first + 1; index < values_.size(); ++index) {
            if (!values_[index].afterComma && !statement_.strayComma) {
                report_.addFor(matters_, Rule::Syntax, values_[index].span,
                               "A comma is missing before this value, so tools may drop the rest of the list.");
                return;
            }
        }
        if (keyword_.shape == Shape::SlotLine && values_.size() > first + 1 &&
            !std::ranges::all_of(values_.subspan(first), &Value::isNumber)) {
            report_.add(Rule::SlotList, values_[first].span,
                        "A slot takes one range or a list of numbers. Other tools may misread a mix of both.");
        }
    }

    void checkIndex() {
        if (!statement_.index) {
            return;
        }
        const Value& index = *statement_.index;
        const Range allowed = *keyword_.index;
        const bool isBits = keyword_.key == Key::Bit || keyword_.key == Key::BitArea;
        if (!allowed.contains(index.range.min) || !allowed.contains(index.range.max) ||
            (!isBits && !index.isNumber())) {
            report_.addFor(matters_, Rule::IndexRange, index.span, "The number in brackets must be from {} to {}. {}",
                           allowed.min, allowed.max, effect());
        } else if (index.range.min > index.range.max) {
            report_.add(Rule::RangeReversed, index.span,
                        "The first bit is above the last, so tools disagree on which bits are meant.");
        } else if (isBits && index.isNumber() != (keyword_.key == Key::Bit)) {
            report_.add(Rule::BitForm, statement_.nameSpan(),
                        "Bit is for one bit and BitArea for a range. Most tools take either.");
        }
    }

    void checkNumbers() {
        if (keyword_.shape == Shape::DataType && !values_.front().isNumber()) {
            report_.add(
                Rule::DefaultMissing, values_.front().span,
                "The default is missing before the range. Its lower end is taken; other tools may refuse the file.");
        }
        // A limit that is too high does no harm, because DP's own limits still apply.
        const bool isLimit = keyword_.name.starts_with("Max_");
        for (const Value& value : values_) {
            if (!isNumeric(value)) {
                continue;
            }
            if (keyword_.shape != Shape::DataType &&
                !(keyword_.range.contains(value.range.min) && keyword_.range.contains(value.range.max))) {
                report_.addFor(matters_ && !isLimit, Rule::ValueRange, value.span, "{} takes {} to {}, not {}. {}",
                               keyword_.name, keyword_.range.min, keyword_.range.max, subject_.excerpt(value.span),
                               matters_ && !isLimit ? effect() : "Some tools refuse the file for that.");
            } else if (value.range.min > value.range.max && keyword_.shape != Shape::BitRange) {
                report_.add(Rule::RangeReversed, value.span,
                            "The range ends before it starts, so nothing can be chosen from it.");
            }
        }
    }

    const Subject& subject_;
    Report& report_;
    const Statement& statement_;
    const Keyword& keyword_;
    ValueCheck values_;
    bool matters_;
};

} // namespace

bool matters(const Keyword& keyword) {
    switch (keyword.key) {
    case Key::Other:
    case Key::GsdRevision:
    case Key::SlaveFamily:
    case Key::MinSlaveInterval:
    case Key::MaxDiagDataLen:
    case Key::AlarmSequenceCount:
    case Key::Texts:
    case Key::DiagType:
    case Key::DiagArea: return false;
    default: return keyword.shape != Shape::Text && keyword.key < Key::ProtocolIdent;
    }
}

void checkStatement(const Subject& subject, const Statement& statement) {
    if (statement.keyword->shape != Shape::Anything) {
        StatementCheck(subject, statement).run();
    }
}

} // namespace bw::gsd
