#pragma once

#include "core/online/connection.h"
#include "protocol/adapter/port.h"
#include "protocol/dp/client.h"

/// What goes wrong online, with its cause and what to try.
namespace bw::core {

Error explain(const adapter::PortError& error, const QString& port, BaudRate rate);

/// Why `master` is offline.
Error explainOffline(const fdl::Master& master, BitTime neededSlotTime);

/// `late` says that the station has been heard to answer after the slot time.
Error explain(const dp::Failure& failure, const fdl::Master& master, const Project* project, bool late);

Finding explain(const fdl::RingEvent& event, const fdl::Master& master, const Project* project);

/// That bytes arrive which are no telegrams.
Finding garbageFinding(const fdl::Master& master);

} // namespace bw::core
