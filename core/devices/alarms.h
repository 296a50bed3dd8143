#pragma once

#include "gsd/device.h"

#include <QtGlobal>

namespace bw::core {

/// A kind of DP-V1 alarm that a master can enable.
struct AlarmKind {
    const char* key;   ///< in the text format
    const char* title; ///< to be passed through core::tr
    std::uint8_t bit;  ///< in DPV1_Status_2
    gsd::Key supported;
    gsd::Key required;
    gsd::Key ofMaster;
};

inline constexpr std::array<AlarmKind, 6> kAlarmKinds{{
    {"diagnosis", QT_TRANSLATE_NOOP("bw::core", "Diagnosis"), 0x20, gsd::Key::DiagnosticAlarm,
     gsd::Key::DiagnosticAlarmRequired, gsd::Key::MasterDiagnosticAlarm},
    {"process", QT_TRANSLATE_NOOP("bw::core", "Process"), 0x40, gsd::Key::ProcessAlarm, gsd::Key::ProcessAlarmRequired,
     gsd::Key::MasterProcessAlarm},
    {"pull-plug", QT_TRANSLATE_NOOP("bw::core", "Pull and plug"), 0x80, gsd::Key::PullPlugAlarm,
     gsd::Key::PullPlugAlarmRequired, gsd::Key::MasterPullPlugAlarm},
    {"status", QT_TRANSLATE_NOOP("bw::core", "Status"), 0x08, gsd::Key::StatusAlarm, gsd::Key::StatusAlarmRequired,
     gsd::Key::MasterStatusAlarm},
    {"update", QT_TRANSLATE_NOOP("bw::core", "Update"), 0x04, gsd::Key::UpdateAlarm, gsd::Key::UpdateAlarmRequired,
     gsd::Key::MasterUpdateAlarm},
    {"vendor", QT_TRANSLATE_NOOP("bw::core", "Vendor"), 0x10, gsd::Key::VendorAlarm, gsd::Key::VendorAlarmRequired,
     gsd::Key::MasterVendorAlarm},
}};

constexpr std::uint8_t kAllAlarms = 0xFC;

} // namespace bw::core
