#include "core/compile/master_checks.h"

#include "core/base/text.h"
#include "core/compile/master_sets.h"
#include "core/compile/station_findings.h"
#include "core/devices/alarms.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

class MasterLimits {
public:
    MasterLimits(const Station& master, const StationFindings& findings, const char* key)
        : master_(master), findings_(findings), key_(key) {}

    void checkAtMost(Key limit, std::int64_t used, const QString& pattern) const {
        if (const gsd::Setting* most = settings().find(limit); most && most->number > 0 && used > most->number) {
            findings_.error(Rule::MasterLimit, key_,
                            compose(tr("%1, and %2 gives %3 = %4."), compose(pattern, used), master_.gsd->name,
                                    most->keyword->name, most->number));
        }
    }

    /// It is only a warning, as older files do not have these keywords, and Buswright may be the master.
    void checkOffered(Key feature, bool isNeeded, const QString& what) const {
        const bool isOfferedUnlessDenied = feature == Key::MasterSync || feature == Key::MasterFreeze;
        if (isNeeded && settings().number(feature).value_or(isOfferedUnlessDenied ? 1 : 0) == 0) {
            findings_.warning(
                Rule::MasterLimit, key_,
                compose(tr("it uses %1, which its master lacks according to %2."), what, master_.gsd->name));
        }
    }

    const gsd::Settings& settings() const { return master_.gsd->device.settings; }

private:
    const Station& master_;
    StationFindings findings_;
    const char* key_;
};

void checkLengths(const MasterLimits& limits, const CompiledSlave& slave) {
    const SlaveLayout& layout = slave.layout;
    const dp::Configuration& lengths = layout.lengths;
    limits.checkAtMost(
        Key::MaxLsduMs,
        std::ranges::max(std::array<std::int64_t, 5>{std::ssize(encode(slave.prm)), std::ssize(layout.extPrm),
                                                     std::ssize(layout.cfg), lengths.inputBytes, lengths.outputBytes}),
        tr("its longest telegram has %1 bytes of data"));
    limits.checkAtMost(Key::MaxMasterInputLen, lengths.inputBytes, tr("it has %1 input bytes"));
    limits.checkAtMost(Key::MaxMasterOutputLen, lengths.outputBytes, tr("it has %1 output bytes"));
    limits.checkAtMost(Key::MaxMasterDataLen, lengths.inputBytes + lengths.outputBytes, tr("it has %1 data bytes"));
}

void checkFunctions(const MasterLimits& limits, const Station& station, const CompiledSlave& slave) {
    const SlaveLayout& layout = slave.layout;
    const auto needs = [&](Key flag) { return station.gsd && anyUnitSets(station.gsd->device, layout, flag); };
    const std::uint8_t alarms = layout.hasDpv1On ? layout.userPrm[1] & kAllAlarms : 0;
    limits.checkOffered(Key::MasterSync, slave.prm.sync, tr("sync mode"));
    limits.checkOffered(Key::MasterFreeze, slave.prm.freeze, tr("freeze mode"));
    limits.checkOffered(Key::MasterFailSafe, layout.isFailSafe, tr("fail-safe mode"));
    limits.checkOffered(Key::Dpv1Master, layout.hasDpv1On || needs(Key::PrmBlockStructureRequired), tr("DP-V1"));
    limits.checkOffered(Key::MasterReadWrite, needs(Key::C1ReadWriteRequired), tr("DP-V1 records"));
    limits.checkOffered(Key::MasterExtPrm, !layout.extPrm.empty(), tr("a second parameter telegram"));
    limits.checkOffered(Key::MasterAlarms, alarms != 0, tr("alarms"));
    if (alarms != 0 && limits.settings().flag(Key::MasterAlarms)) {
        for (const AlarmKind& alarm : kAlarmKinds) {
            limits.checkOffered(alarm.ofMaster, (alarms & alarm.bit) != 0,
                                compose(tr("the alarm \"%1\""), tr(alarm.title)));
        }
        limits.checkAtMost(Key::MasterAlarmMode, layout.userPrm[2] & dp::kDpv1AlarmMode,
                           tr("it has the alarm mode %1"));
    }
}

} // namespace

Findings checkMasterLimits(const Project& project, const Compiled& compiled) {
    Findings all;
    for (const Station& master : project.stations) {
        if (!master.isMaster() || !master.gsd) {
            continue;
        }
        const MasterLimits own(master, StationFindings(master, all), "gsd");
        const MasterSets sets = setsOf(project, compiled, master);
        std::size_t memory = encode(sets.bus).size();
        for (const dp::SlaveSet& set : sets.slaves) {
            memory += encode(set).size();
        }
        own.checkAtMost(Key::MaxMpsLength, memory, tr("the parameter sets take %1 bytes"));
        own.checkAtMost(Key::LasLen, std::ranges::count_if(project.stations, &Station::isMaster),
                        tr("the bus has %1 masters"));
        for (const CompiledSlave& slave : compiled.slaves) {
            if (const Station& station = *project.find(slave.id); project.masterOf(station) == &master) {
                const MasterLimits limits(master, StationFindings(station, all), "master");
                checkLengths(limits, slave);
                checkFunctions(limits, station, slave);
            }
        }
    }
    return all;
}

} // namespace bw::core
