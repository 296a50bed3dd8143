#include "core/explain/fma7_variables.h"

#include "core/model/field.h"

#include <algorithm>

#define N(text) QT_TRANSLATE_NOOP("bw::core", text)

namespace bw::core {
namespace {

using fma7::Variable;
using enum Variable;
using Form = fma7::VariableInfo::Form;

struct Words {
    Variable variable;
    const char* meaning;
    const char* key = ""; ///< in project text
};

// clang-format off
constexpr auto kWords = std::to_array<Words>({
    {Ts, N("Station address"), "address"},
    {Rate, N("Rate"), "baud"},
    {MediumRedundancy, N("Which of two cables is preferred")},
    {HardwareRelease, N("Hardware release")},
    {SoftwareRelease, N("Software release")},
    {Tsl, N("Slot time, in bits"), "slot_time"},
    {MinTsdr, N("Least delay of an answer, in bits")},
    {MaxTsdr, N("Longest delay of an answer, in bits")},
    {Tqui, N("Quiet time, in bits")},
    {Tset, N("Setup time, in bits")},
    {Ttr, N("Target rotation time, in bits")},
    {GapFactor, N("GAP factor"), "gap_factor"},
    {InRingDesired, N("Whether it takes part in the token ring")},
    {Hsa, N("Highest master address")},
    {Retries, N("Retries of an unanswered request"), "retries"},
    {Trr, N("Last rotation of the token, in bits")},
    {Las, N("The masters in the ring")},
    {Gapl, N("Who answers between it and the next master")},
    {FramesSent, N("Requests sent")},
    {RetryCount, N("Requests repeated")},
    {DelimiterCount, N("Telegrams heard whole")},
    {DelimiterErrors, N("Damaged telegrams heard")},
    {Transmitter, N("Whether it may send")},
    {SignalSource, N("Which cable it listens to")},
    {Loop, N("Whether its transmitter is looped back")},
});
// clang-format on

/// The names of a variable's values, if they have any.
std::map<int, QString> namesOf(Variable variable) {

    if (variable == Rate) {
        std::map<int, QString> rates;
        for (const BaudRate rate : kBaudRates) {
            rates[fma7::codeOf(rate)] = toText(rate);
        }
        return rates;
    }
    if (variable == MediumRedundancy) {
        return {{0, "none"}, {1, "bus-a"}, {2, "bus-b"}};
    }
    return variable == SignalSource ? std::map<int, QString>{{0, "primary"}, {1, "alternate"}, {2, "random"}}
                                    : std::map<int, QString>();
}

QString typeKey(std::optional<fdl::StationType> type) {
    constexpr std::array kKeys{"slave", "master-not-ready", "master-ready", "master"};
    return type ? kKeys.at(static_cast<std::size_t>(*type)) : "none";
}

QString gapText(const std::vector<fma7::GapEntry>& gap) {
    if (gap.empty()) {
        return tr("no GAP");
    }
    QStringList there;
    for (const auto& [address, type] : gap) {
        if (type) {
            there << (type == fdl::StationType::Slave ? toText(address) : compose("%1 (%2)", address, typeKey(type)));
        }
    }
    return compose(tr("%1 to %2: %3"), gap.front().address, gap.back().address,
                   there.isEmpty() ? tr("nobody") : there.join(", "));
}

std::optional<std::int64_t> numberFor(const fma7::VariableInfo& info, const QString& text) {
    if (info.form == Form::Boolean) {
        return truthOf(text);
    }
    if (const auto rate = info.variable == Rate ? parseBaudRate(text.toStdString()) : std::nullopt) {
        return fma7::codeOf(*rate);
    }
    for (const auto& [number, name] : namesOf(info.variable)) {
        if (folded(name) == folded(text)) {
            return number;
        }
    }
    return wholeNumber(text);
}

QString expectation(const fma7::VariableInfo& info) {
    QStringList names;
    std::ranges::transform(namesOf(info.variable), std::back_inserter(names), &std::pair<const int, QString>::second);
    if (info.form == Form::Boolean || !names.isEmpty()) {
        return names.isEmpty() ? tr("true or false") : compose(tr("one of: %1"), names.join(", "));
    }
    return info.max == 0 ? tr("only 0, which clears it")
                         : compose(tr("a whole number from %1 to %2"), info.min, info.max);
}

Bytes bytesOf(const fma7::VariableInfo& info, std::int64_t number) {
    Bytes value;
    appendNumber(value, info.form == Form::Boolean ? -number : number, info.length);
    return value;
}

} // namespace

Result<Variable> variableNamed(const QString& name) {
    QStringList names;
    for (const auto& [variable, meaning, key] : kWords) {
        names << nameOf(variable);
        if (folded(name) == folded(names.back()) || (*key != 0 && folded(name) == folded(key)) ||
            parseInteger(name) == static_cast<int>(variable)) {
            return variable;
        }
    }
    const QString near = suggestion(name, names);
    return failure(compose(tr("\"%1\" is no variable."), name) +
                   (near.isEmpty() ? ' ' + compose(tr("There are: %1."), names.join(", ")) : near));
}

QString nameOf(Variable variable) {
    return fma7::infoOf(variable)->name;
}

QString meaningOf(Variable variable) {
    return tr(std::ranges::find(kWords, variable, &Words::variable)->meaning);
}

Json valueJson(Variable variable, ByteView value) {
    const fma7::VariableInfo& info = *fma7::infoOf(variable);
    if (info.form == Form::Text) {
        return QString::fromLatin1(QByteArrayView(value.data(), std::ssize(value)));
    }
    if (const auto masters = variable == Las ? fma7::decodeLas(value) : std::nullopt) {
        return *masters;
    }
    if (const auto gap = variable == Gapl ? fma7::decodeGapl(value) : std::nullopt) {
        Json list = Json::array();
        for (const auto& [address, type] : *gap) {
            list.push_back({{"address", address}, {"type", typeKey(type)}});
        }
        return list;
    }
    if (info.form == Form::List || value.empty() || value.size() > sizeof(std::uint32_t)) {
        return toHex(value);
    }
    return info.form == Form::Boolean ? Json(bw::numberOf(value) != 0) : Json(bw::numberOf(value));
}

QString valueText(Variable variable, ByteView value) {
    if (const auto gap = variable == Gapl ? fma7::decodeGapl(value) : std::nullopt) {
        return gapText(*gap);
    }
    const Json json = valueJson(variable, value);
    if (json.is_array()) {
        return json.empty() ? tr("nobody") : toText(json.dump()).mid(1).chopped(1).replace(",", ", ");
    }
    if (const auto names = namesOf(variable); json.is_number() && names.contains(json.get<int>())) {
        return names.at(json.get<int>());
    }
    return toText(json.is_string() ? json.get<std::string>() : json.dump());
}

Result<Bytes> encodeValue(Variable variable, const QString& text) {
    const fma7::VariableInfo& info = *fma7::infoOf(variable);
    if (info.settable == fma7::VariableInfo::Settable::Never) {
        return failure(compose(tr("%1 can only be read."), info.name));
    }
    if (info.form == Form::Text) {
        const QByteArray latin1 = text.toLatin1();
        return Bytes(latin1.begin(), latin1.end());
    }
    const auto number = numberFor(info, text);
    if (!number || number < info.min || number > info.max) {
        return failure(compose(tr("%1 cannot be \"%2\": it takes %3."), info.name, text.left(60), expectation(info)));
    }
    return bytesOf(info, *number);
}

VariableValues plannedValues(const Project& project, const BusTiming& timing, int address) {
    const Station* station = project.at(address);
    const fdl::Parameters parameters = station ? timing.parametersFor(*station) : timing.parameters;
    VariableValues values;
    for (const fma7::VariableInfo& info : fma7::variableTable()) {
        if (const auto number = parameterOf(info.variable, parameters)) {
            values[info.variable] = bytesOf(info, *number);
        }
    }
    if (station) {
        values[Ts] = bytesOf(*fma7::infoOf(Ts), address);
    }
    return values;
}

} // namespace bw::core
