#include "core/base/text.h"
#include "core/devices/alarms.h"
#include "core/diagnosis/start_checks.h"
#include "core/recover/readings.h"
#include "protocol/dp/prm_blocks.h"
#include "protocol/dp/profisafe.h"

#include <algorithm>
#include <map>

namespace bw::core {
namespace {

QString useItsFile() {
    return tr("Check that the master uses this device's GSD file, in the version that fits its firmware.");
}

/// DIN 19245-3, 9.3.4 and 13.7.1.3.
void checkHeader(Findings& breaches, const dp::SetPrm& prm, const gsd::Device* device) {
    if (prm.watchdogOn && prm.watchdog.product() == 0) {
        breaches.push_back(
            {.message = compose(tr("Its watchdog is switched on with the factors %1 and %2, and neither may be 0."),
                                prm.watchdog.first, prm.watchdog.second),
             .advice = tr("Give it a watchdog time in the master.")});
    }
    if (prm.reserved != 0) {
        breaches.push_back(
            {.message = tr("Its master sets one of the bits 0 to 2 of the first byte, which are reserved."),
             .advice = tr("Correct the station status byte in the master.")});
    }
    if (device && prm.sync && !device->settings.flag(gsd::Key::Sync)) {
        breaches.push_back({.message = tr("Its master asks for sync mode, which it does not have (Sync_Mode_supp)."),
                            .advice = tr("Switch that off for it in the master.")});
    }
    if (device && prm.freeze && !device->settings.flag(gsd::Key::Freeze)) {
        breaches.push_back(
            {.message = tr("Its master asks for freeze mode, which it does not have (Freeze_Mode_supp)."),
             .advice = tr("Switch that off for it in the master.")});
    }
}

/// A bit of the three status bytes of DP-V1, with the keywords that allow and demand it.
struct StatusBit {
    std::size_t byte;
    std::uint8_t mask;
    QString title;
    const char* allowedBy; ///< null if it is reserved
    const char* demandedBy = nullptr;
};

std::vector<StatusBit> statusBits() {
    const auto nameOf = [](gsd::Key key) {
        return std::ranges::find(gsd::keywords(), key, &gsd::Keyword::key)->name.c_str();
    };
    std::vector<StatusBit> bits{
        {0, dp::kDpv1Enable, tr("DP-V1"), "DPV1_Slave", "C1_Read_Write_required"},
        {0, dp::kDpv1FailSafe, tr("fail-safe mode"), "Fail_Safe", "Fail_Safe_required"},
        {0, dp::kDpv1Publisher, tr("publishing"), "Publisher_supp"},
        {0, dp::kDpv1WatchdogBase1Ms, tr("a watchdog that counts in milliseconds"), "WD_Base_1ms_supp"},
        {0, 0x18, tr("a reserved bit"), nullptr},
        {1, dp::kDpv1LenientCfg, tr("a lenient check of the configuration"), "Check_Cfg_Mode"},
        {1, 0x02, tr("a reserved bit"), nullptr},
        {2, dp::kDpv1Structured, tr("structured parameters"), "Prm_Block_Structure_supp", "Prm_Block_Structure_req"},
        {2, dp::kDpv1Isochronous, tr("isochronous mode"), "Isochron_Mode_supp", "Isochron_Mode_required"},
        {2, dp::kDpv1PrmCmd, tr("commands of a redundant master"), "PrmCmd_supp", "PrmCmd_req"}};
    for (const AlarmKind& alarm : kAlarmKinds) {
        bits.push_back({1, alarm.bit, compose(tr("the alarm \"%1\""), tr(alarm.title)), nameOf(alarm.supported),
                        nameOf(alarm.required)});
    }
    return bits;
}

/// The bits of a unit's bytes that its parameters occupy.
Bytes maskOfFields(const gsd::Device& device, const gsd::Unit& unit, std::size_t length) {
    Bytes mask(length);
    for (const gsd::Field& field : gsd::fieldsOf(device, unit)) {
        for (std::size_t index = 0; field.part == gsd::Part::Plain && index < length; ++index) {
            mask[index] |= field.maskAt(static_cast<int>(index));
        }
    }
    return mask;
}

void checkStatusBytes(Findings& breaches, ByteView status, const gsd::Device& device) {
    const auto says = [&](const char* keyword) {
        return keyword && std::ranges::any_of(device.settings.all(), [&](const gsd::Setting& setting) {
                   return setting.keyword == gsd::findKeyword(keyword) && setting.number != 0;
               });
    };
    // Some files set a bit in their own bytes, or have a parameter for it, and lack the keyword.
    Bytes ofFile = gsd::buildDeviceBytes(device);
    ofFile.resize(dp::kDpv1StatusBytes);
    const Bytes settable = maskOfFields(device, device, dp::kDpv1StatusBytes);

    for (const StatusBit& bit : statusBits()) {
        const bool isSet = (status[bit.byte] & bit.mask) != 0;
        if (isSet && !says(bit.allowedBy) && ((ofFile[bit.byte] | settable[bit.byte]) & bit.mask) == 0) {
            breaches.push_back(
                {.message = bit.allowedBy
                                ? compose(tr("Its master switches on %1, which it does not have (%2)."), bit.title,
                                          bit.allowedBy)
                                : compose(tr("Its master sets a reserved bit in DPV1_Status_%1."), bit.byte + 1),
                 .advice = tr("Switch that off for it in the master.")});
        } else if (!isSet && says(bit.demandedBy)) {
            breaches.push_back({.message = compose(tr("It works only with %1 (%2), and its master leaves that off."),
                                                   bit.title, bit.demandedBy),
                                .advice = tr("Switch that on for it in the master.")});
        }
    }
    const auto isSwitchedOn = [&](const AlarmKind& alarm) { return (status[1] & ~ofFile[1] & alarm.bit) != 0; };
    if ((status[0] & dp::kDpv1Enable) == 0 && std::ranges::any_of(kAlarmKinds, isSwitchedOn)) {
        breaches.push_back({.message = tr("Its master switches alarms on, and leaves DP-V1 off, which they need."),
                            .advice = tr("Switch that on for it in the master.")});
    }
    const int alarms = dp::kOpenAlarms.at(status[2] & dp::kDpv1AlarmMode);
    if (const int most = device.settings.number(gsd::Key::AlarmSequenceCount).value_or(0);
        alarms > most && ((ofFile[2] | settable[2]) & dp::kDpv1AlarmMode) == 0) {
        breaches.push_back(
            {.message =
                 compose(tr("Its master asks for %1 open alarms, and it can have %2 (Alarm_Sequence_Mode_Count)."),
                         alarms, most),
             .advice = useItsFile()});
    }
}

/// The values and the constant bits of the device's own part, or of one module's.
Findings checkUnit(const gsd::Device& device, const gsd::Unit& unit, ByteView usual, ByteView sent,
                   std::size_t firstByte) {
    Findings breaches;
    for (const gsd::Field& field : gsd::fieldsOf(device, unit)) {
        // Where a file lets fields overlap, even its own bytes show values that it does not allow.
        const std::int64_t value = field.valueIn(sent);
        if (field.part == gsd::Part::Plain && value != field.valueIn(usual) && !field.parameter->accepts(value)) {
            breaches.push_back({.message = compose(tr("The parameter \"%1\" is %2, which its GSD file does not allow."),
                                                   field.parameter->name, value),
                                .advice = tr("Set a value that the device has.")});
        }
    }
    // Without any description, the bytes of the file are only a suggestion.
    const Bytes free = unit.prm.writes.empty() ? Bytes(usual.size(), 0xFF) : maskOfFields(device, unit, usual.size());
    for (std::size_t index = firstByte; index < usual.size(); ++index) {
        if (((usual[index] ^ sent[index]) & ~free[index]) != 0) {
            breaches.push_back(
                {.message = compose(tr("Byte %1 of its parameters is %2, and its GSD file has %3 there."), index,
                                    sent.subspan(index, 1), usual.subspan(index, 1)),
                 .advice = useItsFile()});
            break;
        }
    }
    return breaches;
}

/// Finds the row of modules that has the identifiers, and whose parameters have the fewest breaches.
class ModuleSearch {
public:
    ModuleSearch(const gsd::Device& device, ByteView cfg, ByteView parameters)
        : device_(device), cfg_(cfg), parameters_(parameters) {}

    /// The breaches of the best row, by the length of its parameters. Empty if none fits, or there are too many to try.
    std::map<std::size_t, Findings> run() {
        rows_[0][0] = {};
        for (auto& [start, rows] : rows_) {
            if (start < cfg_.size() && cfg_[start] == 0) { // an empty slot
                for (const auto& [length, row] : rows) {
                    rows_[start + 1].try_emplace(length, Row{row.modules + 1, row.breaches});
                }
            }
            for (const gsd::Module& module : device_.modules) {
                const ByteView rest = cfg_.subspan(start);
                if (!module.cfg.empty() && module.cfg.size() <= rest.size() &&
                    std::ranges::equal(module.cfg, rest.first(module.cfg.size())) && !extend(rows, start, module)) {
                    return {};
                }
            }
        }
        std::map<std::size_t, Findings> best;
        for (const auto& [length, row] : rows_[cfg_.size()]) {
            best[length] = row.breaches;
        }
        return best;
    }

private:
    struct Row {
        std::size_t modules = 0;
        Findings breaches{};
    };
    using Rows = std::map<std::size_t, Row>; ///< by the length of their parameters

    bool extend(const Rows& rows, std::size_t start, const gsd::Module& module) {
        const Bytes usual = gsd::buildBytes(device_, module, gsd::Part::Plain);
        const std::size_t length = usual.size() + gsd::buildBytes(device_, module, gsd::Part::Safety).size();
        for (const auto& [offset, before] : rows) {
            Row row{before.modules + 1, before.breaches};
            if (offset + length <= parameters_.size()) {
                addBreaches(row, module, usual, parameters_.subspan(offset, length));
            }
            const auto [known, isNew] = rows_[start + module.cfg.size()].try_emplace(offset + length, row);
            if (!isNew && row.breaches.size() < known->second.breaches.size()) {
                known->second = row;
            }
        }
        stepsLeft_ -= std::ssize(rows);
        return stepsLeft_ > 0;
    }

    void addBreaches(Row& row, const gsd::Module& module, ByteView usual, ByteView sent) const {
        Findings breaches = checkUnit(device_, module, usual, sent.first(usual.size()), 0);
        if (const auto safety = profisafe::decode(sent.subspan(usual.size())); safety && !safety->hasRightCrc) {
            breaches.push_back({.message = tr("The checksum of its F-parameters is wrong (F_Par_CRC)."),
                                .advice = tr("Compile the safety configuration anew.")});
        }
        for (Finding& breach : breaches) {
            breach.slot = device_.slotNumber(row.modules - 1);
            breach.message = compose(tr("Slot %1 (%2): %3"), *breach.slot, module.name, breach.message);
            row.breaches.push_back(breach);
        }
    }

    const gsd::Device& device_;
    ByteView cfg_;
    ByteView parameters_;
    std::map<std::size_t, Rows> rows_; ///< by the length of their identifiers
    std::int64_t stepsLeft_ = 20'000;
};

bool hasModuleParameters(const gsd::Device& device) {
    return std::ranges::any_of(device.modules,
                               [](const gsd::Module& it) { return !it.prm.empty() || !it.safetyPrm.empty(); });
}

/// A master that takes a DP-V0 slave for one of DP-V1 puts three status bytes before its parameters.
bool switchesDpv1OnInVain(dp::SetPrm prm, ByteView cfg, const GsdHandle& file) {
    if (file->device.settings.flag(gsd::Key::Dpv1Slave) || !dp::looksLikeDpv1(prm.userData)) {
        return false;
    }
    prm.userData.erase(prm.userData.begin(), prm.userData.begin() + dp::kDpv1StatusBytes);
    return !readingsOf({.ident = prm.ident, .cfg = toBytes(cfg), .prm = prm}, file).empty();
}

void checkUserData(Findings& breaches, ByteView sent, ByteView cfg, const gsd::Device& device) {
    const bool isDpv1 = device.settings.flag(gsd::Key::Dpv1Slave);
    const Bytes own = gsd::buildDeviceBytes(device);
    const ByteView ofModules = sent.subspan(std::min(own.size(), sent.size()));
    const bool needsModules = hasModuleParameters(device);
    auto rows = needsModules ? std::map<std::size_t, Findings>() : std::map<std::size_t, Findings>{{0, {}}};
    if (needsModules && !cfg.empty()) {
        rows = ModuleSearch(device, cfg, ofModules).run();
    }

    // A configuration tool adds blocks of its own to structured parameters.
    const bool isStructured = isDpv1 && sent.size() >= dp::kDpv1StatusBytes && (sent[2] & dp::kDpv1Structured) != 0;
    if (isStructured && dp::blocksIn(own, dp::kDpv1StatusBytes) && !dp::blocksIn(sent, dp::kDpv1StatusBytes)) {
        breaches.push_back(
            {.message = tr("The lengths of its parameter blocks do not add up."), .advice = useItsFile()});
    }
    if (sent.size() < own.size() || (!rows.empty() && !rows.contains(ofModules.size()) && !isStructured)) {
        const auto nearest = rows.empty() ? rows.end() : std::ranges::min_element(rows, {}, [&](const auto& row) {
            return std::abs(static_cast<std::ptrdiff_t>(row.first) - std::ssize(ofModules));
        });
        breaches.push_back(
            {.message = compose(
                 rows.empty()
                     ? tr("Its master sends %1 bytes of parameters, and its GSD file needs at least %2.")
                     : tr("Its master sends %1 bytes of parameters, and its GSD file gives %2 for these modules."),
                 sent.size(), own.size() + (rows.empty() ? 0 : nearest->first)),
             .advice = useItsFile()});
        return;
    }

    append(breaches, checkUnit(device, device, own, sent.first(own.size()), isDpv1 ? dp::kDpv1StatusBytes : 0));
    if (rows.contains(ofModules.size())) {
        append(breaches, rows.at(ofModules.size()));
    }
}

} // namespace

Findings breachesOfParameters(const dp::SetPrm& prm, ByteView cfg, const GsdHandle& file) {
    Findings breaches;
    checkHeader(breaches, prm, file ? &file->device : nullptr);
    if (file && file->device.settings.flag(gsd::Key::Dpv1Slave) && prm.userData.size() >= dp::kDpv1StatusBytes) {
        checkStatusBytes(breaches, prm.userData, file->device);
    }
    // Beyond those bytes, what we would send ourselves for some row of modules breaks nothing.
    if (!file || !readingsOf({.ident = prm.ident, .cfg = toBytes(cfg), .prm = prm}, file).empty()) {
        return breaches;
    }
    const auto most = file->device.settings.number(gsd::Key::MaxUserPrmDataLen);
    if (switchesDpv1OnInVain(prm, cfg, file)) {
        breaches.push_back({.message = compose(tr("Its master switches on %1, which it does not have (%2)."),
                                               tr("DP-V1"), "DPV1_Slave"),
                            .advice = tr("Switch that off for it in the master.")});
    } else if (most && std::ssize(prm.userData) >
                           std::max<std::ptrdiff_t>(*most, std::ssize(gsd::buildDeviceBytes(file->device)))) {
        breaches.push_back(
            {.message = compose(
                 tr("Its master sends %1 bytes of parameters, and it takes at most %2 (Max_User_Prm_Data_Len)."),
                 prm.userData.size(), *most),
             .advice = useItsFile()});
    } else {
        checkUserData(breaches, prm.userData, cfg, file->device);
    }
    return breaches;
}

} // namespace bw::core
