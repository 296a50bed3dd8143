#include "gsd/grammar.h"

#include <boost/spirit/home/x3.hpp>

#include <algorithm>
#include <utility>

namespace bw::gsd {
namespace {

namespace x3 = boost::spirit::x3;
using Iterator = const char*;

/// The characters that `Test` accepts. Spirit's own classes go through the locale, and dislike UTF-8.
template <class Test>
struct CharacterClass : x3::char_parser<CharacterClass<Test>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false; // NOLINT(readability-identifier-naming): Spirit's name

    template <class Context>
    bool test(char letter, const Context& /*context*/) const {
        return kMembers[static_cast<unsigned char>(letter)];
    }

    static constexpr auto kMembers = [] {
        std::array<bool, 256> members{};
        for (std::size_t byte = 0; byte < members.size(); ++byte) {
            members[byte] = Test{}(static_cast<char>(byte));
        }
        return members;
    }();
};

template <class Test>
constexpr CharacterClass<Test> characters(Test /*test*/) {
    return {};
}

template <class Self>
struct Primitive : x3::parser<Self> { // NOLINT(bugprone-crtp-constructor-accessibility): as Spirit's own are
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false; // NOLINT(readability-identifier-naming): Spirit's name
};

/// Any number of blanks, no-break spaces too.
struct Blanks : Primitive<Blanks> {
    bool parse(Iterator& first, const Iterator& last, const auto&... /*contexts*/) const {
        for (; first != last; ++first) {
            if (*first == '\xC2' && last - first > 1 && first[1] == '\xA0') {
                ++first;
            } else if (*first != ' ' && *first != '\t' && *first != '\f') {
                break;
            }
        }
        return true;
    }
};

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}
constexpr bool isLineEnd(char c) {
    return c == '\n' || c == '\r';
}

/// What the rules' actions write to.
struct Target {
    Iterator text;
    Statement& statement;
    Value value{};
    bool comma = false;

    Span spanOf(const auto& range) const {
        return {static_cast<std::uint32_t>(range.begin() - text), static_cast<std::uint32_t>(range.size())};
    }
};

/// Makes an action of `act(target, attribute)`.
constexpr auto action(auto act) {
    return [act](auto& context) { act(x3::get<Target>(context), x3::_attr(context)); };
}

std::string_view viewOf(const auto& range) {
    return {range.begin(), range.end()};
}

constexpr auto kSetNumber = action([](Target& to, std::int64_t number) { to.value = {.range = {number, number}}; });
constexpr auto kSetUpperEnd = action([](Target& to, std::int64_t number) {
    to.value.kind = Value::Kind::Range;
    to.value.range.max = number;
});
constexpr auto kSetText =
    action([](Target& to, auto& raw) { to.value = {Value::Kind::OpenText, {}, {}, {}, viewOf(raw)}; });
constexpr auto kCloseText = action([](Target& to, auto&) { to.value.kind = Value::Kind::Text; });
constexpr auto kSetFamilies =
    action([](Target& to, auto& raw) { to.value = {Value::Kind::Families, {}, {}, {}, viewOf(raw)}; });
constexpr auto kAddValue = action([](Target& to, auto& raw) {
    to.value.span = to.spanOf(raw);
    to.value.afterComma = std::exchange(to.comma, false);
    to.statement.values.push_back(to.value);
});
constexpr auto kSetIndex = action([](Target& to, auto& raw) {
    to.value.span = to.spanOf(raw);
    to.statement.index = to.value;
});
constexpr auto kSetName = action([](Target& to, auto& raw) { to.statement.name = viewOf(raw); });
constexpr auto kSetEquals = action([](Target& to, auto&) { to.statement.hasEquals = true; });
constexpr auto kNoteComma = action([](Target& to, auto&) { to.comma = true; });
constexpr auto kStrayComma = action([](Target& to, auto& raw) { to.statement.strayComma = to.spanOf(raw); });
constexpr auto kSetJunk = action([](Target& to, auto& raw) { to.statement.junk = to.spanOf(raw); });
constexpr auto kSetSpan = action([](Target& to, auto& raw) { to.statement.span = to.spanOf(raw); });

// Characters and lines

constexpr Blanks kBlanks;
constexpr auto kDigit = characters([](char c) { return isDigit(c); });
constexpr auto kLetter = characters([](char c) { return isLetter(c); });
constexpr auto kNameCharacter =
    characters([](char c) { return isLetter(c) || c == '_' || isDigit(c) || c == '.' || c == '!'; });
constexpr auto kInLine = characters([](char c) { return !isLineEnd(c); });
constexpr auto kBeforeComment = characters([](char c) { return !isLineEnd(c) && c != ';'; });
constexpr auto kInText = characters([](char c) { return !isLineEnd(c) && c != '"'; });

constexpr auto kLineEnd = x3::lit("\r\r\n") | x3::eol;
constexpr auto kRestOfLine = kBlanks >> -(';' >> *kInLine) >> kLineEnd;

// Numbers: 024 is decimal

constexpr x3::uint_parser<std::uint64_t, 16, 1, 15> kHexDigits{};
constexpr x3::int_parser<std::int64_t> kDecimal{};
constexpr auto kNegate = [](auto& context) { x3::_val(context) = -static_cast<std::int64_t>(x3::_attr(context)); };
constexpr auto kKeep = [](auto& context) { x3::_val(context) = static_cast<std::int64_t>(x3::_attr(context)); };
constexpr auto kX = x3::lit('x') | 'X';
constexpr auto kHex = '0' >> kX >> kHexDigits;
constexpr auto kPlainNumber = (kHex[kKeep] | ('-' >> kHex)[kNegate] | kDecimal[kKeep]) >> !kNameCharacter;

// Some generators wrap a list of bytes at a fixed column, in the middle of a number.
constexpr auto kWrap = -('\\' >> kBlanks >> kLineEnd);
constexpr auto kHexDigit = characters([](char c) { return isDigit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f'); });
constexpr auto kJoinDigits = [](auto& context) {
    const auto valueOf = [](char digit) { return isDigit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10; };
    const std::string_view digits = viewOf(x3::_attr(context));
    x3::_val(context) = (digits.size() > 1 ? valueOf(digits.front()) * 16 : 0) + valueOf(digits.back());
};
constexpr auto kWrappedByte = '0' >> kWrap >> kX >> kWrap >>
                              x3::raw[kHexDigit >> -(kWrap >> kHexDigit >> !kNameCharacter)][kJoinDigits] >>
                              !kNameCharacter;

constexpr auto kNumber = x3::rule<class Number, std::int64_t>{"number"} =
    (kPlainNumber >> !x3::lit('\\')) | kWrappedByte | kPlainNumber;

// A backslash joins the next line on. Empty and comment lines may lie between two parts of a list of numbers.
constexpr auto kContinuation = '\\' >> kRestOfLine >> -(+kRestOfLine >> &(kBlanks >> kNumber));
constexpr auto kLongGap = *(kContinuation >> kBlanks);

/// Blanks and continuations. It is tried between all tokens, and there is seldom a backslash.
struct Gap : Primitive<Gap> {
    bool parse(Iterator& first, const Iterator& last, const auto&... /*contexts*/) const {
        kBlanks.parse(first, last);
        return first == last || *first != '\\' || kLongGap.parse(first, last, x3::unused, x3::unused, x3::unused);
    }
};
constexpr Gap kGap;

// Values

constexpr auto kNumberOrRange = kNumber[kSetNumber] >> -(kGap >> '-' >> kGap >> kNumber[kSetUpperEnd]);
// In "Signed8 0 -128-127" the first number is the default, not the start of a range.
constexpr auto kDefault = kNumber[kSetNumber] >> -('-' >> kNumber[kSetUpperEnd]);
constexpr auto kText = '"' >> x3::raw[*(('\\' >> kBlanks >> kLineEnd) | kInText)][kSetText] >>
                       -x3::lit('"')[kCloseText];
constexpr auto kFamilies = x3::raw[&x3::lit('@') >> *(('\\' >> kRestOfLine) | kBeforeComment)][kSetFamilies];
constexpr auto kValue = x3::raw[kNumberOrRange | kText | kFamilies][kAddValue];
constexpr auto kComma = (',' >> &(kGap >> kNumber))[kNoteComma] | x3::raw[x3::lit(',')][kStrayComma];
constexpr auto kValues = *(kGap >> (kValue | kComma));

// Statements

constexpr auto kName = x3::raw[+kNameCharacter >> -(' ' >> kLetter >> *kNameCharacter >> &(kBlanks >> '='))][kSetName];
constexpr auto kIndex = x3::raw['(' >> kGap >> kNumberOrRange >> kGap >> ')'][kSetIndex];
constexpr auto kAssignment = x3::lit('=')[kSetEquals] | x3::raw[kDefault][kAddValue];
constexpr auto kLoneNumber = &(&kDigit >> kNumber >> (kRestOfLine | (kBlanks >> (x3::eoi | ';')))) >> kValue;
constexpr auto kKeywordLine = kName >> -(kGap >> kIndex) >> -(kGap >> kAssignment) >> kValues;
constexpr auto kJunk = x3::raw[+(kBlanks >> (kContinuation | kBeforeComment))][kSetJunk];
constexpr auto kStatement = x3::raw[-(kLoneNumber | kKeywordLine) >> -(kGap >> kJunk)][kSetSpan];
constexpr auto kLine = *kRestOfLine >> kBlanks >> &kBeforeComment >> kStatement >> kGap >> *kInLine >> -kLineEnd;

} // namespace

bool readStatement(std::string_view text, std::size_t& offset, Statement& statement) {
    // Field by field, so that the values keep their memory from line to line.
    statement.name = {};
    statement.index.reset();
    statement.hasEquals = false;
    statement.values.clear();
    statement.strayComma.reset();
    statement.junk.reset();

    Target target{text.data(), statement};
    Iterator position = text.data() + offset;
    // x3::with would copy the whole grammar for every line.
    const bool found =
        kLine.parse(position, text.data() + text.size(), x3::make_context<Target>(target), x3::unused, x3::unused);
    offset = found ? static_cast<std::size_t>(position - text.data()) : text.size();
    return found;
}

bool isMarker(std::string_view text, std::size_t offset) {
    const auto word = [](std::string_view lower) {
        return x3::raw[+kLetter][([lower](auto& context) {
            x3::_pass(context) = std::ranges::equal(x3::_attr(context), lower, {}, [](char c) { return c | 0x20; });
        })];
    };
    Iterator position = text.data() + offset;
    return x3::parse(position, text.data() + text.size(),
                     kBlanks >> '#' >> kBlanks >> word("profibus") >> kBlanks >> -(x3::lit('_') | '-') >> word("dp"));
}

} // namespace bw::gsd
