#pragma once

#include "core/base/result.h"
#include "core/model/project.h"
#include "protocol/adapter/port.h"
#include "protocol/dp/client.h"

/// What goes wrong online, with its cause and what to try.
namespace bw::core {

Error explain(const adapter::PortError& error, const QString& port, BaudRate rate);

/// Why `master` is offline.
Error explainOffline(const fdl::Master& master, BitTime neededSlotTime);

/// That `station` does not answer. `late` says that it has been heard to answer after the slot time.
Error explainSilence(Address station, const fdl::Master& master, const Project* project, bool late);
/// That a request was meant for our own address.
Error explainOwnAddress(Address address);

Error explain(const dp::Failure& failure, const fdl::Master& master, const Project* project, bool late);

Finding explain(const fdl::RingEvent& event, const fdl::Master& master, const Project* project);

/// That bytes arrive which are no telegrams.
Finding garbageFinding(const fdl::Master& master);

/// What to try when bytes arrive that are no telegrams.
QString garbageAdvice();

} // namespace bw::core
