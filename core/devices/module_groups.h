#pragma once

#include "core/devices/gsd_file.h"

namespace bw::core {

enum class ModuleKind : std::uint8_t {
    DigitalIn,
    DigitalOut,
    AnalogueIn,
    AnalogueOut,
    Safety,
    OtherIn,
    OtherOut,
    InAndOut,
    NoData
};

/// Goes by the usual abbreviations in the module's name, such as DI and AE, and else by its identifiers.
ModuleKind kindOf(const gsd::Module& module);
QString textOf(ModuleKind kind);
/// Whether a module of this name has single bits as its channels.
bool isDigital(const QString& moduleName);

struct DigitalChannels {
    int count = 0;
    bool areOutputs = false;
};

/// What a name such as "4DI DC24V" or "2 RO" says. Empty if it gives no count, or several, or if the module may also
/// keep its diagnosis in the process data.
std::optional<DigitalChannels> digitalChannelsOf(const QString& moduleName);

/// For each module, the heading under which the file lists it: a comment before a group of modules, or a module that is
/// only a line of text. All are empty if the file has no such headings.
QStringList headingsOf(const GsdFile& file);

} // namespace bw::core
