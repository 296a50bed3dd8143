#include "core/explain/safety_texts.h"

#include "core/base/text.h"
#include "protocol/dp/profisafe.h"

namespace bw::core {
namespace {

// clang-format off
constexpr auto kSafetyDiagnoses = std::to_array<std::pair<const char*, const char*>>({
    {QT_TRANSLATE_NOOP("bw::core", "F_Dest_Add is not the address of the module's switches"), QT_TRANSLATE_NOOP("bw::core", "Set the switches, or the parameter.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_Dest_Add is not valid"), QT_TRANSLATE_NOOP("bw::core", "It must be from 1 to 65534.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_Source_Add is not valid"), QT_TRANSLATE_NOOP("bw::core", "It must be from 1 to 65534.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_WD_Time is 0"), QT_TRANSLATE_NOOP("bw::core", "Give it a time above the F-host's cycle.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_SIL is higher than the module offers"), QT_TRANSLATE_NOOP("bw::core", "Check that the project has this module's GSD file.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_CRC_Length does not fit the module"), QT_TRANSLATE_NOOP("bw::core", "Check that the project has this module's GSD file.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_Par_Version does not fit the module"), QT_TRANSLATE_NOOP("bw::core", "Check that the project has this module's GSD file.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_Par_CRC does not fit the other F-parameters"), QT_TRANSLATE_NOOP("bw::core", "Compile and load the safety program again.")},
    {QT_TRANSLATE_NOOP("bw::core", "it reports a safety fault of its own"), QT_TRANSLATE_NOOP("bw::core", "See its lamps and its manual.")},
    {QT_TRANSLATE_NOOP("bw::core", "saving its iParameters took too long"), QT_TRANSLATE_NOOP("bw::core", "Check the iParameter server in the controller.")},
    {QT_TRANSLATE_NOOP("bw::core", "restoring its iParameters took too long"), QT_TRANSLATE_NOOP("bw::core", "Check the iParameter server in the controller.")},
    {QT_TRANSLATE_NOOP("bw::core", "F_iPar_CRC does not fit the module's own parameters"), QT_TRANSLATE_NOOP("bw::core", "Take the value from the vendor's tool.")},
    {QT_TRANSLATE_NOOP("bw::core", "it does not support this F_Block_ID"), QT_TRANSLATE_NOOP("bw::core", "Check that the project has this module's GSD file.")},
    {QT_TRANSLATE_NOOP("bw::core", "a safety telegram had a wrong CRC"), QT_TRANSLATE_NOOP("bw::core", "That is normal with Buswright as master, which is no F-host.")},
    {QT_TRANSLATE_NOOP("bw::core", "no safety telegram came within F_WD_Time"), QT_TRANSLATE_NOOP("bw::core", "That is normal with Buswright as master, which is no F-host.")},
    {QT_TRANSLATE_NOOP("bw::core", "it waits for the operator's acknowledgement"), QT_TRANSLATE_NOOP("bw::core", "Acknowledge it in the safety program.")},
});
// clang-format on

} // namespace

QString safetyStatusText(std::uint8_t status) {
    QStringList words{(status & profisafe::kFailSafeValues) != 0 ? tr("passivated") : tr("not passivated")};
    for (const auto& [bit, text] : {std::pair(0x02, tr("device fault")),
                                    {0x04, tr("CRC error")},
                                    {0x08, tr("timeout")},
                                    {0x01, tr("has new iParameters")}}) {
        words += (status & bit) != 0 ? QStringList{text} : QStringList();
    }
    return words.join(", ");
}

std::optional<Finding> safetyDiagnosis(int code) {
    const int row = code - static_cast<int>(profisafe::Diagnosis::DestinationDiffers);
    if (row < 0 || row >= std::ssize(kSafetyDiagnoses)) {
        return std::nullopt;
    }
    const auto [text, advice] = kSafetyDiagnoses.at(row);
    return Finding{.rule = Rule::ProfisafeDiagnosis,
                   .message = compose(tr("PROFIsafe diagnosis %1: %2"), code, tr(text)),
                   .advice = tr(advice)};
}

} // namespace bw::core
