#pragma once

/// What may end or freeze a program from outside. On a live bus, each must let it leave in order first.
namespace bw {

/// From now on, Ctrl-C and its relatives only set `interrupted`.
void catchInterrupts();
bool interrupted();
/// Does what Ctrl-C does.
void interrupt();

/// From now on, Ctrl-Z only sets `suspensionAsked`.
void catchSuspension();
bool suspensionAsked();
/// Does what Ctrl-Z would have done, and returns when the program is continued.
void suspend();

/// Whether standard output or standard error is a pipe or a terminal whose other end has been closed.
bool readerHasGone();
/// Fills the place of each standard stream that the program was started without. Otherwise the next file would take it,
/// and if that is the port, our messages would go onto the bus.
void reserveStandardStreams();

} // namespace bw
