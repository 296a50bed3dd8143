#pragma once

namespace bw {

/// From now on, Ctrl-C and its relatives only set `interrupted`, so that the bus can be left in order.
void catchInterrupts();
bool interrupted();

} // namespace bw
