#pragma once

#include "core/model/project.h"

#include <QStringList>

namespace bw::core {

/// The name that selects the demo wherever a project's path is expected.
inline constexpr QLatin1StringView kDemoName("demo");

/// A small bottling line, on devices of our own invention.
Project demoProject();

/// The simulator commands that give the demo its inputs, its missing station and its broken wire.
QStringList demoScript();

} // namespace bw::core
