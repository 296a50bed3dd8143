#include "core/compile/master_sets.h"

#include "core/base/text.h"
#include "core/devices/record_limits.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

dp::SlaveOptions optionsOf(const Station& station, const SlaveLayout& layout) {
    using enum dp::SlaveOptions::Flag;
    constexpr int kLongestAlarm = 63;
    constexpr int kRecordHeader = 4;
    static const gsd::Device unknown;
    const gsd::Device& device = station.gsd ? station.gsd->device : unknown;
    const auto atMost = [&](Key key, int otherwise, int most) {
        return std::min(device.settings.number(key).value_or(otherwise), most);
    };
    dp::SlaveOptions options;
    options.diagnosisDelay = atMost(Key::DiagUpdateDelay, 0, 255);
    if (layout.hasDpv1On) {
        options.flags = Dpv1 | (device.settings.flag(Key::ExtraAlarmSap) ? ExtraAlarmSap : 0) |
                        (device.settings.flag(Key::Dpv1DataTypes) ? DataTypes : 0) |
                        ((layout.userPrm[0] & dp::kDpv1Publisher) != 0 ? Publisher : 0);
        options.longestDiagnosis = atMost(Key::MaxDiagDataLen, dp::kMaxData, dp::kMaxData);
        options.longestAlarm = kLongestAlarm;
        options.longestChannelData = class1LimitsOf(device).value_or(dpv1::Limits()).longestData + kRecordHeader;
        options.alarmMode = layout.userPrm[2] & dp::kDpv1AlarmMode;
    }
    return options;
}

/// The station that a DP error is about, or null if it is about the bus. Empty for other findings.
std::optional<const Station*> subjectOfError(const Finding& finding, const Project& project) {
    if (finding.severity != Severity::Error || finding.cref || finding.index) {
        return std::nullopt;
    }
    return finding.stationId ? project.find(*finding.stationId) : nullptr;
}

std::unexpected<Error> notRunnable(const Finding& error) {
    return failure(compose(tr("The project has an error, so nothing was sent. %1"), error.fullText()));
}

} // namespace

dp::SlaveSet setOf(const Station& station, const CompiledSlave& slave) {
    return {.address = slave.address,
            .prm = slave.prm,
            .cfg = slave.layout.cfg,
            .active = station.dp.active,
            .failSafe = slave.layout.isFailSafe,
            .options = optionsOf(station, slave.layout),
            .extPrm = slave.layout.extPrm};
}

bool fitsTelegrams(const SlaveLayout& layout) {
    return !layout.cfg.empty() && std::ssize(layout.cfg) <= dp::kMaxData &&
           std::max(layout.lengths.inputBytes, layout.lengths.outputBytes) <= dp::kMaxData;
}

MasterSets setsOf(const Project& project, const Compiled& compiled, const Station& master) {
    using std::chrono::ceil;
    const std::chrono::milliseconds control(compiled.bus[BusValue::DataControl].value);
    MasterSets sets{{.address = Address(master.address),
                     .layer2 = compiled.bus.parametersFor(master),
                     .autoClear = project.autoClear,
                     .minSlaveInterval = ceil<dp::BusSet::Interval>(compiled.bus.minSlaveInterval),
                     .dataControlTime = ceil<dp::BusSet::ControlTime>(control),
                     .author = "Buswright"}};
    if (const auto timeout = master.gsd ? master.gsd->device.settings.number(Key::MinPollTimeout) : std::nullopt) {
        sets.bus.pollTimeout = std::max(sets.bus.pollTimeout, std::chrono::milliseconds(*timeout * 10));
    }
    for (const CompiledSlave& slave : compiled.slaves) {
        const Station& station = *project.find(slave.id);
        // An inactive slave's errors do not stop a run, but it can be activated later. So include it only if it is
        // sound.
        const bool isHarmless = station.dp.active || (slave.usable && project.at(station.address) == &station);
        if (project.masterOf(station) == &master && isHarmless && fitsTelegrams(slave.layout) && station.address >= 0 &&
            station.address <= kHighestAssignable.value()) {
            sets.slaves.push_back(setOf(station, slave));
        }
    }
    return sets;
}

Result<const Station*> dpMasterOf(const Project& project, std::optional<int> address) {
    std::vector<const Station*> masters = project.byAddress();
    std::erase_if(masters, [](const Station* station) { return station->kind != StationKind::DpMaster; });
    QStringList addresses;
    for (const Station* master : masters) {
        if (master->address == address || masters.size() == 1) {
            return master;
        }
        addresses << toText(master->address);
    }
    return failure(masters.empty() ? tr("The project has no DP master. Add one.")
                                   : compose(tr("The project has the DP masters %1. Choose one by its address."),
                                             addresses.join(", ")));
}

Result<> checkRunnable(const Project& project, const Compiled& compiled, const Station& master) {
    for (const Finding& finding : compiled.findings) {
        const auto subject = subjectOfError(finding, project);
        const Station* station = subject.value_or(nullptr);
        if (subject && (!station || station == &master ||
                        (station->isDpSlave() && station->dp.active && project.masterOf(*station) == &master))) {
            return notRunnable(finding);
        }
    }
    return {};
}

Result<RunnableSets> runnableSetsOf(const Project& project, const Station& master) {
    Compiled compiled = compile(project);
    Findings leftOut;
    for (const Finding& error : compiled.findings) {
        const auto subject = subjectOfError(error, project);
        const Station* station = subject.value_or(nullptr);
        if (subject && (!station || station == &master)) {
            return notRunnable(error);
        }
        if (station && project.masterOf(*station) == &master &&
            std::erase_if(compiled.slaves, [&](const CompiledSlave& slave) { return slave.id == station->id; }) > 0 &&
            station->dp.active) {
            leftOut.push_back({.rule = Rule::StationLeftOut,
                               .message = compose(tr("%1 is left out, as the project has an error."), station->label()),
                               .advice = error.fullText(),
                               .station = station->address,
                               .stationId = station->id});
        }
    }
    MasterSets sets = setsOf(project, compiled, master);
    if (!leftOut.empty() && std::ranges::none_of(sets.slaves, &dp::SlaveSet::active)) {
        return notRunnable({.message = leftOut.front().advice});
    }
    if (sets.slaves.empty()) {
        return failure(compose(tr("%1 has no slaves to run."), master.label()));
    }
    return RunnableSets{std::move(sets), std::move(leftOut)};
}

Result<Bytes> addressTableOf(const AddressTable& addresses, Address slave) {
    constexpr int kInBytes = 0x8000;
    Bytes table(2);
    for (const Direction direction : kDirections) {
        for (const IoRange& range : addresses) {
            ByteView rest =
                range.station == slave.value() && range.direction == direction ? ByteView(range.cfg) : ByteView();
            for (int address = range.address; !rest.empty(); rest = rest.subspan(dp::firstIdentifier(rest).size())) {
                const int length = lengthIn(dp::firstIdentifier(rest), direction);
                if (address + length > kInBytes) {
                    return failure(compose(tr("An address table ends at 32767, and station %1 has %2."), slave,
                                           addressText(range)));
                }
                if (length > 0) {
                    ++table[static_cast<std::size_t>(direction)];
                    appendWord(table, kInBytes | std::exchange(address, address + length));
                }
            }
        }
    }
    return table;
}

} // namespace bw::core
