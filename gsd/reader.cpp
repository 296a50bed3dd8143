#include "gsd/reader.h"

#include "gsd/parser.h"

#include <algorithm>

namespace bw::gsd {
namespace {

using Values = std::span<const Value>;

/// The most that is kept of a text or a list of bytes. It is four times the legal maximum, so the checks still find the
/// value too long.
constexpr std::size_t kLongestValue = 1024;

/// Keeps a wild number from overflowing what is calculated with it, while it stays outside every legal range.
int narrow(std::int64_t number) {
    return static_cast<int>(std::clamp<std::int64_t>(number, -1, 1 << 20));
}

std::optional<int> firstNumber(Values values) {
    return !values.empty() && values.front().isNumber() ? std::optional(narrow(values.front().number())) : std::nullopt;
}

std::string firstText(Values values) {
    const auto found = std::ranges::find_if(values, &Value::isText);
    return found == values.end() ? std::string() : found->text().substr(0, kLongestValue);
}

Bytes bytesOf(Values values) {
    Bytes bytes;
    values = values.first(std::min(values.size(), kLongestValue));
    bytes.reserve(values.size());
    for (const Value& value : values) {
        if (value.isNumber()) {
            bytes.push_back(static_cast<std::uint8_t>(value.number()));
        }
    }
    return bytes;
}

Allowed allowedOf(Values values) {
    Allowed allowed;
    allowed.ranges.reserve(values.size());
    for (const Value& value : values) {
        if (value.isNumber() || value.kind == Value::Kind::Range) {
            allowed.ranges.push_back(value.range);
        }
    }
    return allowed;
}

void setType(Parameter& parameter, const Statement& statement) {
    const Key key = statement.keyword->key;
    parameter.typeSpan = statement.span;
    parameter.isSigned = key == Key::Signed8 || key == Key::Signed16 || key == Key::Signed32;
    parameter.bytes = 1;
    if (key == Key::Unsigned16 || key == Key::Signed16) {
        parameter.bytes = 2;
    } else if (key == Key::Unsigned32 || key == Key::Signed32) {
        parameter.bytes = 4;
    }
    parameter.firstBit = 0;
    parameter.bits = parameter.bytes * 8;
    if ((key == Key::Bit || key == Key::BitArea) && statement.index) {
        const auto [first, last] = std::minmax({std::clamp(narrow(statement.index->range.min), 0, 7),
                                                std::clamp(narrow(statement.index->range.max), 0, 7)});
        parameter.firstBit = first;
        parameter.bits = last - first + 1;
    }
    if (const Values values = statement.values; !values.empty()) {
        // A range in the place of the default gives both the default and the allowed values.
        parameter.defaultValue = values.front().number();
        parameter.allowed = allowedOf(values.subspan(values.front().isNumber() ? 1 : 0));
    }
}

void addMessage(Messages& messages, const Statement& statement, std::string Message::* part) {
    if (statement.index) {
        Message& message = messages[narrow(statement.index->number())];
        message.*part = firstText(statement.values);
        message.span = statement.span;
    }
}

void setLength(ParameterBlock& block, const Statement& statement) {
    block.length = firstNumber(statement.values);
    block.lengthSpan = statement.span;
}

void addWrite(ParameterBlock& block, const Statement& statement) {
    Write write{.offset = statement.index ? narrow(statement.index->number()) : 0, .span = statement.span};
    if (statement.keyword->shape == Shape::Bytes) {
        write.constant = bytesOf(statement.values);
    } else {
        write.parameter = firstNumber(statement.values);
    }
    if (statement.keyword->index->contains(write.offset)) {
        block.writes.push_back(std::move(write));
    }
}

void addSetting(Settings& settings, const Statement& statement) {
    const Values values = statement.values;
    const Shape shape = statement.keyword->shape;
    if (shape == Shape::Text && !values.empty() && values.front().isText()) {
        settings.add({statement.keyword, 0, values.front().text(), statement.span});
    } else if ((shape == Shape::Number || shape == Shape::Family) && firstNumber(values)) {
        const bool families = values.back().kind == Value::Kind::Families;
        settings.add(
            {statement.keyword, values.front().number(), families ? values.back().text() : "", statement.span});
    }
}

void addToArea(DataArea& area, const Statement& statement) {
    const int number = firstNumber(statement.values).value_or(0);
    switch (statement.keyword->key) {
    case Key::AreaName: area.name = firstText(statement.values); break;
    case Key::AreaIdentifier: area.identifier = number; break;
    case Key::AreaDirection: area.isOutput = number != 0; break;
    case Key::AreaLength: area.length = number; break;
    case Key::AreaForMaster: area.isForMaster = number != 0; break;
    case Key::AreaDataType: area.types.push_back(static_cast<dp::DataType>(number)); break;
    default: break;
    }
}

void addToJokerblock(Jokerblock& block, const Statement& statement) {
    const auto number = static_cast<std::uint8_t>(firstNumber(statement.values).value_or(0));
    switch (statement.keyword->key) {
    case Key::JokerType: block.type = number; break;
    case Key::JokerSlot: block.slot = number; break;
    case Key::JokerLocation: block.location = static_cast<Jokerblock::Location>(number); break;
    default: break;
    }
}

/// Of a device's media, the slowest counts.
void addDelay(Settings& settings, const Statement& statement) {
    const Setting* known = settings.find(statement.keyword);
    if (!known || firstNumber(statement.values) > known->number) {
        addSetting(settings, statement);
    }
}

} // namespace

void DeviceBuilder::add(const Statement& statement) {
    if (statement.scope == Scope::Module && statement.isLoneNumber() && !device_.modules.back().reference) {
        device_.modules.back().reference = firstNumber(statement.values);
        device_.modules.back().referenceSpan = statement.span;
    }
    const Keyword* keyword = statement.keyword;
    // A device's keyword counts wherever it stands: more likely a terminator is missing than that it means nothing.
    if (!keyword || !includes(keyword->scopes, statement.scope | Scope::Top)) {
        return;
    }
    if (keyword->scopes == Scope::Parameter) {
        addToParameter(statement);
        return;
    }
    if (keyword->scopes == Scope::DataArea && !device_.modules.empty() && !device_.modules.back().areas.empty()) {
        addToArea(device_.modules.back().areas.back(), statement);
    }
    if (keyword->scopes == Scope::Jokerblock && !device_.jokerblocks.empty()) {
        addToJokerblock(device_.jokerblocks.back(), statement);
    }
    switch (keyword->key) {
    case Key::JokerType: addToJokerblock(device_.jokerblocks.emplace_back(), statement); break;
    case Key::DataArea: device_.modules.back().areas.emplace_back(); break;
    case Key::TransmissionDelay:
    case Key::ReactionDelay: addDelay(device_.settings, statement); break;
    case Key::Module: addModule(statement); break;
    case Key::Slot: addSlot(statement); break;
    case Key::Parameter: addParameter(statement); break;
    case Key::UserPrmData: device_.userPrmData = {.constant = bytesOf(statement.values), .span = statement.span}; break;
    case Key::Texts: {
        const auto number = firstNumber(statement.values);
        labels_ = number ? &(device_.labels[*number] = Labels{.span = statement.span}) : nullptr;
        break;
    }
    case Key::Text:
        if (labels_ && statement.index) {
            labels_->texts.insert_or_assign(labels_->texts.end(), statement.index->number(),
                                            firstText(statement.values));
        }
        break;
    case Key::DiagType:
    case Key::DiagBit:
    case Key::DiagBitHelp:
    case Key::DiagNotBit:
    case Key::DiagNotBitHelp:
    case Key::DiagArea:
    case Key::DiagValue:
    case Key::DiagValueHelp: addDiagnosis(statement); break;
    default: addToUnit(statement);
    }
}

void DeviceBuilder::addModule(const Statement& statement) {
    Module& module = device_.modules.emplace_back();
    module.name = firstText(statement.values);
    module.span = statement.span;
    module.cfg = bytesOf(statement.values);
}

void DeviceBuilder::addSlot(const Statement& statement) {
    const Values values = statement.values;
    if (statement.index && values.size() >= 2) {
        device_.slotRules.push_back({narrow(statement.index->number()), firstText(values), narrow(values[1].number()),
                                     allowedOf(values.subspan(2)), statement.span});
    }
}

void DeviceBuilder::addParameter(const Statement& statement) {
    const auto number = firstNumber(statement.values);
    parameter_ =
        number ? &(device_.parameters[*number] = {*number, firstText(statement.values), statement.span}) : nullptr;
}

void DeviceBuilder::addToParameter(const Statement& statement) {
    if (!parameter_) {
        return;
    }
    const auto number = firstNumber(statement.values);
    if (statement.keyword->shape == Shape::DataType) {
        setType(*parameter_, statement);
    } else if (statement.keyword->key == Key::TextRef) {
        parameter_->labels = number;
        parameter_->labelsSpan = statement.span;
    } else if (statement.keyword->key == Key::Changeable) {
        parameter_->changeable = number != 0;
    } else if (statement.keyword->key == Key::Visible) {
        parameter_->visible = number != 0;
    }
}

void DeviceBuilder::addDiagnosis(const Statement& statement) {
    const Key key = statement.keyword->key;
    if (key == Key::DiagType) {
        const auto type = firstNumber(statement.values);
        typedTexts_ = type ? &device_.typedDiagnosis[*type] : nullptr;
        return;
    }
    const bool help = key == Key::DiagBitHelp || key == Key::DiagNotBitHelp || key == Key::DiagValueHelp;
    const auto part = help ? &Message::help : &Message::text;
    DiagnosisTexts* texts = statement.keyword->scopes == Scope::DiagType ? typedTexts_ : &device_.diagnosis;
    if (key == Key::DiagArea) {
        area_ = nullptr;
        if (texts && !statement.values.empty()) {
            const Range bits = statement.values.front().range;
            area_ = &texts->areas.emplace_back(
                DiagnosisTexts::Area{narrow(bits.min), narrow(bits.max), {}, statement.span});
        }
    } else if (key == Key::DiagValue || key == Key::DiagValueHelp) {
        if (area_) {
            addMessage(area_->values, statement, part);
        }
    } else if (texts) {
        addMessage(key == Key::DiagBit || key == Key::DiagBitHelp ? texts->whenSet : texts->whenClear, statement, part);
    }
}

void DeviceBuilder::addToUnit(const Statement& statement) {
    const Scope scopes = statement.keyword->scopes;
    const bool inModule = statement.scope == Scope::Module && includes(scopes, Scope::Module);
    if (!inModule && !includes(scopes, Scope::Top)) {
        return;
    }
    Unit& unit = inModule ? static_cast<Unit&>(device_.modules.back()) : device_;
    switch (statement.keyword->key) {
    case Key::PrmLength: setLength(unit.prm, statement); break;
    case Key::SafetyLength: setLength(unit.safetyPrm, statement); break;
    case Key::ExtendedLength: setLength(unit.extendedPrm, statement); break;
    case Key::PrmConst:
    case Key::PrmRef: addWrite(unit.prm, statement); break;
    case Key::SafetyConst:
    case Key::SafetyRef: addWrite(unit.safetyPrm, statement); break;
    case Key::ExtendedConst:
    case Key::ExtendedRef: addWrite(unit.extendedPrm, statement); break;
    case Key::ChannelDiag: addMessage(unit.channelErrors, statement, &Message::text); break;
    case Key::ChannelDiagHelp: addMessage(unit.channelErrors, statement, &Message::help); break;
    default: addSetting(unit.settings, statement);
    }
}

Device DeviceBuilder::finish() {
    device_.index = DeviceIndex::of(device_.modules, device_.slotRules);
    return std::move(device_);
}

Device readDevice(std::string_view text) {
    Parser parser(text);
    DeviceBuilder builder;
    while (const Statement* statement = parser.next()) {
        builder.add(*statement);
    }
    return builder.finish();
}

} // namespace bw::gsd
