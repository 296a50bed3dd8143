#include "core/devices/module_groups.h"

#include "core/base/text.h"
#include "gsd/encoding.h"

#include <QRegularExpression>

namespace bw::core {
namespace {

/// Order numbers such as 131-4BB00-0AA0 hold letters that look like abbreviations.
QString withoutOrderNumber(QString moduleName) {
    static const QRegularExpression orderNumber(R"(\d{3}-\w{3,5}-\w{4})");
    return moduleName.remove(orderNumber);
}

bool isAnalogue(const QString& moduleName) {
    static const QRegularExpression analogue(R"((?<![A-Za-z])A[IOEAQ](?![A-Za-z])|(?i:analog))");
    return withoutOrderNumber(moduleName).contains(analogue);
}

/// The words of a line that is set off as a heading, such as "--- Inputs ---". Else nothing.
QString headingIn(const QString& line, bool isComment) {
    static const QRegularExpression ruled(R"(^\s*[-*=_#+]{2,}\s*(.*?)[-*=_#+;\s]*$)");
    static const QRegularExpression plain(R"(^\s*([^=<>]{3,60}?)[;:\s]*$)");
    static const QRegularExpression word(R"(\p{L}{2})");
    const auto match = (isComment && !line.contains(ruled) ? plain : ruled).match(line);
    const QString words = match.captured(1).remove('"').simplified();
    return words.contains(word) && !words.contains("Module-Definition") &&
                   !words.startsWith("EndModule", Qt::CaseInsensitive)
               ? words
               : QString();
}

/// The heading among the comments that end `before`.
QString commentBefore(std::string_view before) {
    constexpr std::size_t kLookBack = 600;
    QStringList lines =
        toText(before.substr(before.size() - std::min(before.size(), kLookBack))).split(QRegularExpression("[\r\n]"));
    lines.removeLast(); // the start of the module's own line
    QString heading;
    for (; !lines.isEmpty() && (lines.back().trimmed().isEmpty() || lines.back().trimmed().startsWith(';'));
         lines.removeLast()) {
        const QString found = headingIn(lines.back().trimmed().mid(1), true);
        heading = found.isEmpty() ? heading : found; // The first is the most general.
    }
    return heading;
}

} // namespace

bool isDigital(const QString& moduleName) {
    static const QRegularExpression digital(R"((?<![A-Za-z])(D[IOEAQX]|DIO|R[OQA])(?![A-Za-z])|(?i:digital|bin[aä]r))");
    return withoutOrderNumber(moduleName).contains(digital) && !isAnalogue(moduleName);
}

std::optional<DigitalChannels> digitalChannelsOf(const QString& moduleName) {
    static const QRegularExpression counted(R"((?<![\w.-])(\d\d?) ?(D[IE]|[DR][OAQ]))");
    auto matches = counted.globalMatch(moduleName);
    const QRegularExpressionMatch first = matches.hasNext() ? matches.next() : QRegularExpressionMatch();
    if (!first.hasMatch() || matches.hasNext() || moduleName.contains("DIA") || moduleName.contains("DIO")) {
        return std::nullopt;
    }
    return DigitalChannels{first.captured(1).toInt(), !QStringList{"DI", "DE"}.contains(first.captured(2))};
}

ModuleKind kindOf(const gsd::Module& module) {
    using enum ModuleKind;
    static const QRegularExpression output(R"((?<![A-Za-z])[DAR][OAQ](?![A-Za-z])|(?i:output|ausg))");
    const QString name = withoutOrderNumber(toText(module.name));
    const dp::Configuration lengths = dp::decodeConfiguration(module.cfg);
    if (!module.safetyPrm.empty()) {
        return Safety;
    }
    // A module that shares another's byte has no data of its own.
    const bool isOutput =
        lengths.inputBytes + lengths.outputBytes == 0 ? name.contains(output) : lengths.inputBytes == 0;
    if (lengths.inputBytes > 0 && lengths.outputBytes > 0) {
        return InAndOut;
    }
    if (isDigital(name)) {
        return isOutput ? DigitalOut : DigitalIn;
    }
    if (isAnalogue(name)) {
        return isOutput ? AnalogueOut : AnalogueIn;
    }
    if (lengths.inputBytes + lengths.outputBytes == 0) {
        return NoData;
    }
    return isOutput ? OtherOut : OtherIn;
}

QString textOf(ModuleKind kind) {
    return std::array{tr("Digital inputs"),   tr("Digital outputs"),    tr("Analogue inputs"),
                      tr("Analogue outputs"), tr("PROFIsafe"),          tr("Other inputs"),
                      tr("Other outputs"),    tr("Inputs and outputs"), tr("Without data")}
        .at(static_cast<std::size_t>(kind));
}

QStringList headingsOf(const GsdFile& file) {
    const std::string text = gsd::decodeText(file.content.toStdString()).text;
    const std::vector<gsd::Module>& modules = file.device.modules;
    QStringList headings;
    QString heading;
    std::size_t changes = 0;
    for (const gsd::Module& module : modules) {
        QString own = module.cfg == Bytes{0} ? headingIn(toText(module.name), false) : QString();
        own = own.isEmpty() ? commentBefore(std::string_view(text).substr(0, module.span.offset)) : own;
        changes += !own.isEmpty() && own != heading ? 1 : 0;
        heading = own.isEmpty() ? heading : own;
        headings << heading;
    }
    // A comment on every module, or one for them all, groups nothing.
    return changes > 1 && changes * 2 <= modules.size() ? headings : QStringList(std::ssize(modules));
}

} // namespace bw::core
