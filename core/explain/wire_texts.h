#pragma once

#include "protocol/lli/pdu.h"

#include <QString>

namespace bw::core {

/// What a wire value is, in the terms of the standard.
QString meaningOf(lli::Wire::Item item);
/// What must happen on the bus for it to be learnt.
QString lessonNeededFor(lli::Wire::Item item);
/// A header as bytes in hex, and any other value as a number.
QString valueText(const lli::Wire& wire, lli::Wire::Item item);

/// A sentence that names the wire values as a likely cause, if this abort may come from them.
QString wireHintFor(const lli::Abort& abort);
QString wireHint();

} // namespace bw::core
