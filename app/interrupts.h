#pragma once

/// What may end or freeze a program from outside. On a live bus, each must let it leave in order first. What differs
/// between the systems is in interrupts_linux.cpp and interrupts_windows.cpp.
namespace bw {

/// From now on, Ctrl-C and its relatives only set `interrupted`. Where the system will not wait for the program to see
/// that, as when Windows logs off or sleeps, the sessions are closed from here.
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
/// Makes the standard streams carry UTF-8 with plain line ends, and keeps a port from taking the place of a missing
/// one.
void prepareStandardStreams();

} // namespace bw
