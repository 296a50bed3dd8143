#pragma once

#include "core/compile/address_table.h"

namespace bw::core {

/// The signals that a profile, the GSD file's data areas or the identifiers' data types give a range. They never
/// overlap, and need not cover it.
std::vector<Signal> describedSignalsOf(const Station& slave, const IoRange& range);

/// The bits of a drive's control or status word. Other signals have none.
std::vector<Signal> bitsOf(const Signal& word);

} // namespace bw::core
