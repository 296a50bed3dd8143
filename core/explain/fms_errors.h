#pragma once

#include "core/base/result.h"
#include "core/model/project.h"
#include "protocol/fms/outcome.h"

namespace bw::core {

/// Explains an FMS failure: its cause, the number that other tools would show, and what to try. `entry` is our own CRL
/// entry.
Error explain(const fms::Failure& failure, const lli::Entry& entry, const Project* project);

/// Only the meaning of the error, without station or advice: "The object does not exist (class 6, code 7)."
QString meaningOf(const fms::ServiceError& error);
QString meaningOf(const fms::InitiateError& error);

/// The warning that users must read before they trust FMS or FMA7 with a real device.
QString fmsCaveat();

} // namespace bw::core
