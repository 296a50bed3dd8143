#include "core/explain/pa_values.h"

#include "core/base/text.h"
#include "core/explain/signal_values.h"

#include <QRegularExpression>

#include <map>

namespace bw::core {
namespace {

using PaType = pa::Type;

const std::map<int, QString>& paUnits() {
    // clang-format off
    static const std::map<int, QString> units{
        {1000, "K"}, {1001, "°C"}, {1002, "°F"}, {1010, "m"}, {1012, "cm"}, {1013, "mm"},
        {1018, "ft"}, {1019, "in"}, {1034, "m³"}, {1038, "L"}, {1048, "gal"}, {1061, "m/s"},
        {1077, "Hz"}, {1085, "rpm"}, {1088, "kg"}, {1092, "t"}, {1097, "kg/m³"}, {1130, "Pa"},
        {1132, "MPa"}, {1133, "kPa"}, {1137, "bar"}, {1138, "mbar"}, {1141, "psi"}, {1146, "inH2O"},
        {1149, "mmH2O"}, {1211, "mA"}, {1240, "V"}, {1243, "mV"}, {1281, "Ω"}, {1322, "kg/s"},
        {1324, "kg/h"}, {1328, "t/h"}, {1342, "%"}, {1349, "m³/h"}, {1351, "L/s"}, {1352, "L/min"},
        {1353, "L/h"}, {1422, "pH"}, {1423, "ppm"}, {1552, "µS/cm"},
    };
    // clang-format on
    return units;
}

struct PaChoice {
    int value;
    const char* key; ///< what the user types; never translated
};

std::vector<PaChoice> choicesOf(PaType type) {
    switch (type) {
    case PaType::Mode:
        return {{pa::Auto, "auto"},
                {pa::Manual, "manual"},
                {pa::OutOfService, "out-of-service"},
                {pa::RemoteCascade, "remote-cascade"},
                {pa::LocalOverride, "local-override"}};
    case PaType::WriteLocking: return {{0, "locked"}, {2457, "open"}};
    case PaType::IdentSelector: return {{0, "profile"}, {1, "vendor"}, {2, "vendor-2.0"}, {3, "multi-variable"}};
    case PaType::FailSafe: return {{0, "substitute"}, {1, "last-value"}, {2, "bad-value"}};
    case PaType::SetTotal: return {{0, "count"}, {1, "reset"}, {2, "preset"}};
    case PaType::TotalMode: return {{0, "both"}, {1, "positive"}, {2, "negative"}, {3, "hold"}};
    default: return {};
    }
}

QString choiceText(PaType type, int value) {
    const std::vector<PaChoice> choices = choicesOf(type);
    const auto known = std::ranges::find(choices, value, &PaChoice::value);
    return known == choices.end() ? toText(value) : known->key;
}

QString diagnosisBitsText(ByteView data) {
    constexpr int kExtensionBit = 31; // It only says that there is more to read.
    QStringList texts;
    for (int bit = 0; bit < kExtensionBit; ++bit) {
        if ((data[bit / 8] >> bit % 8 & 1) != 0) {
            texts << (paDiagnosisText(bit).isEmpty() ? compose(tr("bit %1"), bit) : paDiagnosisText(bit));
        }
    }
    return texts.isEmpty() ? tr("no fault") : texts.join(", ");
}

std::optional<Bytes> wholeBytes(std::optional<std::int64_t> number, std::size_t length) {
    if (!(number >= 0 && number < std::int64_t{1} << 8 * length)) {
        return std::nullopt;
    }
    Bytes bytes;
    appendNumber(bytes, *number, static_cast<int>(length));
    return bytes;
}

std::optional<Bytes> floatBytes(const QString& text) {
    // Devices keep a limit that is not in use as an infinity.
    const Result<float> number = text == "inf" || text == "-inf" ? text.toFloat() : parseFloat(text);
    Bytes bytes;
    appendFloat(bytes, number.value_or(0));
    return number ? std::optional(bytes) : std::nullopt;
}

std::optional<Bytes> unitBytes(const QString& text) {
    for (const Qt::CaseSensitivity cases : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
        for (const auto& [code, name] : paUnits()) {
            if (QString(name).replace(u'³', '3').remove(u'°').compare(QString(text).replace(u'³', '3').remove(u'°'),
                                                                      cases) == 0) {
                return wholeBytes(code, 2);
            }
        }
    }
    return wholeBytes(parseInteger(text.section(' ', -1)), 2);
}

/// A value and its status, which is good unless it is given.
std::optional<Bytes> valueBytes(const QString& text, bool isFloat) {
    const QStringList words = text.section('(', 0, 0).split(' ', Qt::SkipEmptyParts);
    auto value = isFloat ? floatBytes(words.value(0)) : wholeBytes(parseInteger(words.value(0)), 1);
    const auto status = wholeBytes(parseInteger(words.value(1, "0x80")), 1);
    if (!value || !status || words.size() > 2) {
        return std::nullopt;
    }
    value->push_back(status->front());
    return value;
}

std::optional<Bytes> scaleBytes(const QString& text, Bytes bytes) {
    static const QRegularExpression form(R"(^(\S+?)(?:\s*\.\.+\s*|\s+(?:[[:alpha:]]+\s+)?)([-+]?\d\S*)\s*(.*)$)");
    const auto match = form.match(text);
    const auto low = floatBytes(match.captured(1));
    const auto high = floatBytes(match.captured(2));
    const bool hasUnit = !match.captured(3).isEmpty();
    const auto unit = hasUnit && bytes.size() > 8 ? unitBytes(match.captured(3)) : std::nullopt;
    if (!low || !high || hasUnit != unit.has_value()) {
        return std::nullopt;
    }
    std::ranges::copy(unit.value_or(Bytes()), std::ranges::copy(*low, std::ranges::copy(*high, bytes.begin()).out).out);
    return bytes;
}

std::optional<Bytes> simulationBytes(const QString& text, Bytes bytes) {
    if (text.toLower() == "off" || text == tr("off")) {
        bytes.back() = 0;
        return bytes;
    }
    auto value = valueBytes(text.section(':', -1), bytes.size() == lengthOf(PaType::Simulate));
    if (value) {
        std::ranges::rotate(*value, value->end() - 1);
        value->push_back(1);
    }
    return value;
}

std::optional<Bytes> paBytesFor(PaType type, const QString& text, const Bytes& present) {
    switch (type) {
    case PaType::Float: return floatBytes(text);
    case PaType::Value:
    case PaType::Discrete: return valueBytes(text, type == PaType::Value);
    case PaType::Range:
    case PaType::Scale: return scaleBytes(text, present);
    case PaType::Simulate:
    case PaType::SimulateDiscrete: return simulationBytes(text, present);
    case PaType::Unit: return unitBytes(text);
    case PaType::ShortText:
    case PaType::LongText: {
        const QByteArray padded = text.toLatin1().leftJustified(std::ssize(present), ' ');
        const bool fits = padded.size() == std::ssize(present) && QString::fromLatin1(text.toLatin1()) == text;
        return fits ? std::optional(Bytes(padded.begin(), padded.end())) : std::nullopt;
    }
    default: break;
    }
    for (const PaChoice& choice : choicesOf(type)) {
        if (folded(text) == folded(choice.key)) {
            return wholeBytes(choice.value, present.size());
        }
    }
    return wholeBytes(parseInteger(text), present.size());
}

} // namespace

QString paUnitText(int code) {
    return paUnits().contains(code) ? paUnits().at(code) : compose(tr("unit %1"), code);
}

QString paValueText(pa::Type type, ByteView data) {
    if (type == PaType::ShortText || type == PaType::LongText) {
        return latin1Text(data);
    }
    if (data.size() != lengthOf(type)) {
        return toText(data);
    }
    const auto number = [&](std::size_t offset) { return floatText(floatAt(data, offset)); };
    switch (type) {
    case PaType::Float: return number(0);
    case PaType::Value: return compose("%1 (%2)", number(0), paStatusText(data[4]));
    case PaType::Discrete: return compose("%1 (%2)", data[0], paStatusText(data[1]));
    case PaType::Range: return compose(tr("%1 to %2"), number(4), number(0));
    case PaType::Scale: return compose(tr("%1 to %2"), number(4), number(0)) + ' ' + paUnitText(wordAt(data, 8));
    case PaType::Simulate:
    case PaType::SimulateDiscrete:
        return data.back() == 0 ? tr("off")
                                : compose(tr("on: %1 (%2)"), type == PaType::Simulate ? number(1) : toText(data[1]),
                                          paStatusText(data[0]));
    case PaType::Modes: return choiceText(PaType::Mode, data[0]);
    case PaType::Unit: return paUnitText(wordAt(data, 0));
    case PaType::Diagnosis: return diagnosisBitsText(data);
    case PaType::CheckBack: return toText(data);
    default: return choiceText(type, static_cast<int>(bw::numberOf(data)));
    }
}

QString paExpectation(pa::Type type) {
    switch (type) {
    case PaType::Float: return tr("a number");
    case PaType::Value:
    case PaType::Discrete: return tr("a number, and perhaps a status byte such as 0x80");
    case PaType::Range: return tr("the values at 0 % and at 100 %, such as \"0 to 250\"");
    case PaType::Scale: return tr("the values at 0 % and at 100 %, and perhaps a unit, such as \"0 to 6 bar\"");
    case PaType::Simulate:
    case PaType::SimulateDiscrete: return tr("off, or a number, and perhaps a status byte such as 0x80");
    case PaType::ShortText:
    case PaType::LongText: return compose(tr("up to %1 Latin letters, digits and signs"), lengthOf(type));
    case PaType::Unit: return tr("a unit such as bar, or its number");
    default: break;
    }
    QStringList keys;
    std::ranges::transform(choicesOf(type), std::back_inserter(keys), &PaChoice::key);
    return keys.isEmpty() ? compose(tr("a whole number from 0 to %1"), (std::int64_t{1} << 8 * lengthOf(type)) - 1)
                          : compose(tr("one of %1"), keys.join(", "));
}

Result<Bytes> parsePaValue(pa::Type type, const QString& text, ByteView present) {
    Bytes before = toBytes(present);
    before.resize(lengthOf(type));
    const auto bytes = paBytesFor(type, text.trimmed(), before);
    if (!bytes) {
        return failure(compose(tr("\"%1\" will not do. It must be %2."), text, paExpectation(type)));
    }
    return *bytes;
}

QString paDiagnosisText(int bit) {
    return QStringList{tr("the electronics have failed"),
                       tr("the mechanics have failed"),
                       tr("the motor is too hot"),
                       tr("the electronics are too hot"),
                       tr("memory error"),
                       tr("the measurement has failed"),
                       tr("it is not initialised"),
                       tr("its initialisation has failed"),
                       tr("zero point error"),
                       tr("its supply has failed"),
                       tr("its configuration is not valid"),
                       tr("it has restarted"),
                       tr("it has restarted with its defaults"),
                       tr("maintenance required"),
                       tr("its characteristic is not valid"),
                       tr("its ident number will change at the next start"),
                       tr("maintenance alarm"),
                       tr("maintenance demanded"),
                       tr("function check or simulation"),
                       tr("the process conditions allow no valid value")}
        .value(bit);
}

QString textOf(pa::Block block) {
    return std::array{tr("physical block"), tr("transducer block"), tr("analog input"),    tr("totalizer"),
                      tr("analog output"),  tr("discrete input"),   tr("discrete output"), tr("function block")}
        .at(static_cast<std::size_t>(block));
}

QString paTitleOf(const pa::Parameter& parameter) {
    const std::map<std::string_view, QString> titles{{"ST_REV", tr("Changes so far")},
                                                     {"TAG_DESC", tr("Tag")},
                                                     {"TARGET_MODE", tr("Wanted mode")},
                                                     {"MODE_BLK", tr("Mode")},
                                                     {"SOFTWARE_REVISION", tr("Software")},
                                                     {"HARDWARE_REVISION", tr("Hardware")},
                                                     {"DEVICE_MAN_ID", tr("Maker's number")},
                                                     {"DEVICE_ID", tr("Device")},
                                                     {"DEVICE_SER_NUM", tr("Serial number")},
                                                     {"DIAGNOSIS", tr("Diagnosis")},
                                                     {"WRITE_LOCKING", tr("Write lock")},
                                                     {"HW_WRITE_PROTECTION", tr("Write lock switch")},
                                                     {"IDENT_NUMBER_SELECTOR", tr("Ident number")},
                                                     {"OUT", tr("Value")},
                                                     {"OUT_D", tr("Value")},
                                                     {"TOTAL", tr("Total")},
                                                     {"UNIT_TOT", tr("Unit")},
                                                     {"PV_SCALE", tr("Input range")},
                                                     {"OUT_SCALE", tr("Output range")},
                                                     {"PV_FTIME", tr("Damping in s")},
                                                     {"FSAFE_TYPE", tr("On a failure")},
                                                     {"FSAFE_VALUE", tr("Substitute value")},
                                                     {"FSAFE_VAL_D", tr("Substitute value")},
                                                     {"ALARM_HYS", tr("Hysteresis of the limits")},
                                                     {"HI_HI_LIM", tr("Upper alarm limit")},
                                                     {"HI_LIM", tr("Upper warning limit")},
                                                     {"LO_LIM", tr("Lower warning limit")},
                                                     {"LO_LO_LIM", tr("Lower alarm limit")},
                                                     {"SIMULATE", tr("Simulation")},
                                                     {"SP", tr("Setpoint")},
                                                     {"SP_D", tr("Setpoint")},
                                                     {"READBACK", tr("Readback")},
                                                     {"READBACK_D", tr("Readback")}};
    return titles.contains(parameter.name) ? titles.at(parameter.name) : QString();
}

QString paIdentText(int ident) {
    return pa::isProfileIdent(ident) ? compose(tr("%1 is an ident number of the PA profile, so the device needs the "
                                                  "profile's GSD file, PA0%2.GSD or PA1%2.GSD. "
                                                  "To use its maker's file, set its IDENT_NUMBER_SELECTOR to vendor."),
                                               identText(ident), '3' + identText(ident).mid(2))
                                     : QString();
}

} // namespace bw::core
