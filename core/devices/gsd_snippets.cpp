#include "core/devices/gsd_snippets.h"

#include "core/base/text.h"

#include <QRegularExpression>

namespace bw::core {
namespace {

Result<> checkName(const QString& name) {
    constexpr int kLongestName = 32;
    if (name.isEmpty() || name.size() > kLongestName || name.contains(QRegularExpression(R"(["\r\n])"))) {
        return failure(compose(tr("A name or a label has 1 to %1 characters, and no quotation mark."), kLongestName));
    }
    return {};
}

int nextFree(const auto& byNumber) {
    return byNumber.empty() ? 1 : byNumber.rbegin()->first + 1;
}

Result<gsd::Parameter> shapeOf(const QString& type) {
    static const QRegularExpression form(
        R"(^(?:(Unsigned|Signed)(8|16|32)|Bit\(([0-7])\)|BitArea\(([0-7])-([0-7])\))$)");
    const auto match = form.match(type.simplified().remove(' '));
    const int area = match.captured(5).toInt() - match.captured(4).toInt() + 1;
    if (!match.hasMatch() || area < 1) {
        return failure(compose(tr("\"%1\" is not a type such as Unsigned8, Signed16, Bit(0) or BitArea(0-3)."), type));
    }
    const int bits = match.hasCaptured(2) ? match.captured(2).toInt() : area;
    return gsd::Parameter{.bytes = std::max(bits / 8, 1), .isSigned = match.captured(1) == "Signed", .bits = bits};
}

} // namespace

Result<Bytes> identifiersOf(const ModuleDraft& draft) {
    constexpr int kMostInGeneralFormat = 16;
    constexpr int kMostInSpecialFormat = 64;
    const int unit = draft.inWords ? 2 : 1;
    const int inputs = draft.inputBytes / unit;
    const int outputs = draft.outputBytes / unit;
    if (std::min(inputs, outputs) < 0 || draft.inputBytes % unit != 0 || draft.outputBytes % unit != 0) {
        return failure(tr("Words need an even number of bytes."));
    }
    if (std::max(inputs, outputs) > kMostInSpecialFormat) {
        return failure(compose(tr("One identifier holds at most %1 bytes each way, or twice that in words."),
                               kMostInSpecialFormat));
    }
    const int form = (draft.isConsistent ? 0x80 : 0) | (draft.inWords ? 0x40 : 0);
    const int longer = std::max(inputs, outputs);
    const auto byteOf = [](int value) { return static_cast<std::uint8_t>(value); };
    if (longer <= kMostInGeneralFormat && (inputs == outputs || inputs == 0 || outputs == 0)) {
        return Bytes{
            byteOf(longer == 0 ? 0 : form | (inputs > 0 ? 0x10 : 0) | (outputs > 0 ? 0x20 : 0) | (longer - 1))};
    }
    Bytes cfg{byteOf((inputs > 0 ? 0x40 : 0) | (outputs > 0 ? 0x80 : 0))};
    for (const int length : {outputs, inputs}) {
        if (length > 0) {
            cfg.push_back(byteOf(form | (length - 1)));
        }
    }
    return cfg;
}

Result<QString> gsdTextOf(const ModuleDraft& draft, const gsd::Device& device) {
    BW_TRY(checkName(draft.name));
    BW_TRY_VALUE(const Bytes cfg, identifiersOf(draft));
    return compose("Module = \"%1\" 0x%2\n%3\nEndModule\n", draft.name, toText(cfg).replace(' ', ",0x"),
                   nextFree(device.index.moduleReferences));
}

Result<QString> gsdTextOf(const ParameterDraft& draft, const gsd::Device& device) {
    BW_TRY(checkName(draft.name));
    BW_TRY_VALUE(const gsd::Parameter shape, shapeOf(draft.type));
    if (!shape.capacity().contains(draft.least) || !shape.capacity().contains(draft.most) ||
        draft.defaultValue < draft.least || draft.defaultValue > draft.most) {
        return failure(
            compose(tr("%1 holds %2 to %3. The range must lie within that, and the default within the range."),
                    draft.type, shape.capacity().min, shape.capacity().max));
    }
    if (draft.labels.size() > draft.most - draft.least + 1) {
        return failure(tr("There are more labels than values."));
    }
    QString text;
    for (std::int64_t value = draft.least; const QString& label : draft.labels) {
        BW_TRY(checkName(label));
        text += compose("Text(%1) = \"%2\"\n", value++, label);
    }
    const int labels = nextFree(device.labels);
    return (text.isEmpty() ? text : compose("PrmText = %1\n%2EndPrmText\n", labels, text)) +
           compose("ExtUserPrmData = %1 \"%2\"\n%3 %4 %5-%6\n", nextFree(device.parameters), draft.name,
                   draft.type.simplified().remove(' '), draft.defaultValue, draft.least, draft.most) +
           (text.isEmpty() ? text : compose("Prm_Text_Ref = %1\n", labels)) + "EndExtUserPrmData\n";
}

} // namespace bw::core
