#include "core/compile/feature_checks.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"
#include "protocol/dp/set_prm.h"
#include "protocol/dpv1/pdu.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

void checkNeeds(const gsd::Device& device, const SlaveLayout& layout, const StationFindings& findings) {
    const auto refuse = [&](bool isNeeded, const QString& what) {
        if (isNeeded) {
            findings.error(Rule::FeatureUnsupported, "gsd",
                           compose(tr("it works only with %1, which Buswright does not offer."), what));
        }
    };
    refuse(anyUnitSets(device, layout, Key::IsochronRequired), tr("an isochronous bus cycle (Isochron_Mode_required)"));
    refuse(device.settings.flag(Key::PrmCmdRequired), tr("the commands of a redundant master (PrmCmd_req)"));
    refuse(device.settings.flag(Key::ProtocolIdent), tr("another protocol than DP (Protocol_Ident)"));
    refuse(std::ranges::any_of(layout.modules,
                               [](const SlaveLayout::Slot& slot) {
                                   return slot.module &&
                                          std::ranges::any_of(slot.module->areas, [](const gsd::DataArea& area) {
                                              return area.isOutput && !area.isForMaster;
                                          });
                               }),
           tr("outputs that come from another slave (DP_Master_allowed)"));
    if (anyUnitSets(device, layout, Key::C2ReadWriteRequired)) {
        findings.add(
            Severity::Note, Rule::Class2Required, "gsd",
            tr("it will start, but its settings are made through DP-V1 records, usually with its vendor's tool."));
    }
    if (const int most = device.settings.number(Key::MaxInitiateLength).value_or(0);
        most > 0 && most < std::ssize(dpv1::encode(dpv1::Initiate{}))) {
        findings.warning(
            Rule::FeatureUnsupported, "gsd",
            tr("Buswright's Initiate is longer than its Max_Initiate_PDU_Length, so class-2 records will fail."));
    }
}

void checkStructure(const gsd::Device& device, const SlaveLayout& layout, const StationFindings& findings) {
    if ((device.settings.flag(Key::PrmBlockStructure) && !dp::blocksIn(layout.userPrm, dp::kDpv1StatusBytes)) ||
        (device.settings.flag(Key::ExtPrmBlockStructure) && !dp::blocksIn(layout.extPrm, 0))) {
        findings.warning(Rule::PrmBlocksBroken, "modules",
                         tr("its parameters should be blocks, but their lengths do not add up, so it may refuse them. "
                            "Check that no module is missing."));
    }
}

void checkStatusBits(const gsd::Device& device, ByteView status, const StationFindings& findings) {
    const auto check = [&](bool isOn, bool isPossible, Rule rule, const QString& pattern, const QString& what) {
        if (isOn && !isPossible) {
            findings.warning(rule, "dpv1_status", compose(pattern, what));
        }
    };
    const QString ofOurs = tr("its status bytes switch on %1, which Buswright does not offer as master.");
    const QString ofDevice = tr("its status bytes switch on %1, which its GSD file does not offer.");
    const int openAlarms = dp::kOpenAlarms.at(status[2] & dp::kDpv1AlarmMode);
    check((status[2] & dp::kDpv1Isochronous) != 0, false, Rule::FeatureUnsupported, ofOurs, tr("the isochronous mode"));
    check((status[2] & dp::kDpv1PrmCmd) != 0, false, Rule::FeatureUnsupported, ofOurs, tr("redundancy commands"));
    check((status[0] & dp::kDpv1Publisher) != 0, device.settings.flag(Key::Publisher), Rule::SettingUnused, ofDevice,
          tr("publishing to other slaves"));
    check((status[1] & dp::kDpv1LenientCfg) != 0, device.settings.flag(Key::CheckCfgMode), Rule::SettingUnused,
          ofDevice, tr("a lenient check of the modules"));
    check(openAlarms > 0, openAlarms <= device.settings.number(Key::AlarmSequenceCount), Rule::SettingUnused, ofDevice,
          compose(tr("%1 open alarms"), openAlarms));
}

} // namespace

Findings checkFeatures(const Station& slave, const SlaveLayout& layout) {
    Findings result;
    if (slave.gsd) {
        const StationFindings findings(slave, result);
        checkNeeds(slave.gsd->device, layout, findings);
        checkStructure(slave.gsd->device, layout, findings);
        if (layout.hasDpv1On) {
            checkStatusBits(slave.gsd->device, layout.userPrm, findings);
        }
    }
    return result;
}

} // namespace bw::core
