// What the process data of drives and instruments says is wrong: see inquiry.h.
#include "core/compile/device_profiles.h"
#include "core/compile/signals.h"
#include "core/explain/signal_values.h"
#include "core/monitor/inquiry.h"
#include "protocol/profidrive/states.h"

namespace bw::core {

Findings concludeOnSignals(const Inquiry& inquiry, int address) {
    constexpr std::uint8_t kUncertain = 0x40;
    const capture::StationRecord& heard = inquiry.at(address);
    const Station* slave = inquiry.project ? inquiry.project->at(address) : nullptr;
    if (!slave || !slave->isDpSlave() || !heard.isExchanging || deviceProfileOf(*slave) == DeviceProfile::None) {
        return {};
    }
    const SlaveLayout layout = layOut(*slave);
    AddressTable ranges;
    if (std::ssize(heard.inputs.data) == layout.lengths.inputBytes) {
        addRanges(ranges, *inquiry.project, *slave, layout);
    }
    std::erase_if(ranges, [](const IoRange& range) { return range.direction != Direction::In; });
    Findings findings;
    for (const IoRange& range : ranges) {
        for (const Signal& signal : namedSignalsOf(*inquiry.project, range)) {
            const SignalValue value = valueOf(signal, range.in(heard.inputs.data)).value_or(SignalValue());
            Finding finding{.severity = Severity::Warning,
                            .station = address,
                            .slot = range.slot,
                            .telegrams = {heard.inputs.number},
                            .key = signal.name};
            if (signal.type == SignalType::DriveStatus &&
                has(static_cast<std::uint16_t>(value.number), profidrive::Status::Fault)) {
                finding.rule = Rule::DriveFault;
                finding.message =
                    compose(tr("%1: \"%2\" shows a fault of the drive."), inquiry.label(address), signal.name);
                finding.advice = tr("Its fault buffer says which.");
            } else if (value.status && *value.status < kUncertain) {
                finding.rule = Rule::ValueBad;
                finding.message =
                    compose(tr("%1: \"%2\" is %3."), inquiry.label(address), signal.name, paStatusText(*value.status));
            } else {
                continue;
            }
            findings.push_back(std::move(finding));
        }
    }
    return findings;
}

} // namespace bw::core
