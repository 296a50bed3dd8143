#include "app/interrupts.h"

#include <atomic>
#include <csignal>

namespace bw {
namespace {

std::atomic<bool> interruption;

} // namespace

void catchInterrupts() {
    const auto note = [](int /*signal*/) { interruption = true; };
    std::signal(SIGINT, note);
    std::signal(SIGTERM, note);
#ifdef SIGHUP
    std::signal(SIGHUP, note);
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGTTIN, SIG_IGN); // in the background, reading the terminal would stop the whole program
#endif
}

bool interrupted() {
    return interruption;
}

} // namespace bw
