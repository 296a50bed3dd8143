#pragma once

#include "core/base/result.h"
#include "core/model/project.h"
#include "protocol/fma7/connection.h"

namespace bw::core {

/// Explains an FMA7 failure: its cause, the number that other tools would show, and what to try. `who` names the
/// station at the start of a sentence. `request` is empty while the connection is being opened.
Error explain(const fma7::Failure& failure, const QString& who, const std::optional<fma7::Request>& request);

/// An FMA7 event that comes from LLI.
Finding explain(const lli::Fault& fault, const Project* project);

} // namespace bw::core
