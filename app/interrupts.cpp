#include "app/interrupts.h"

#include <atomic>
#include <csignal>

#ifdef __unix__
#include <array>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#endif

namespace bw {
namespace {

std::atomic<bool> interruption;
std::atomic<bool> suspension;

} // namespace

void catchInterrupts() {
    const auto note = [](int /*signal*/) { interruption = true; };
    std::signal(SIGINT, note);
    std::signal(SIGTERM, note);
#ifdef __unix__
    for (const int signal : {SIGHUP, SIGQUIT, SIGXCPU}) {
        std::signal(signal, note);
    }
    // The last two would stop a program that uses the terminal from the background.
    for (const int signal : {SIGPIPE, SIGXFSZ, SIGTTIN, SIGTTOU}) {
        std::signal(signal, SIG_IGN);
    }
#endif
}

bool interrupted() {
    return interruption;
}

void interrupt() {
    interruption = true;
}

bool suspensionAsked() {
    return suspension;
}

#ifdef __unix__

void catchSuspension() {
    std::signal(SIGTSTP, [](int /*signal*/) { suspension = true; });
}

void suspend() {
    suspension = false;
    std::raise(SIGSTOP);
}

bool readerHasGone() {
    std::array<pollfd, 2> streams{{{STDOUT_FILENO, 0, 0}, {STDERR_FILENO, 0, 0}}};
    return ::poll(streams.data(), streams.size(), 0) > 0;
}

void reserveStandardStreams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (::fcntl(stream, F_GETFD) < 0) {
            ::open("/dev/null", O_RDONLY); // writing still fails, as it should
        }
    }
}

#else

void catchSuspension() {}
void suspend() {}
void reserveStandardStreams() {}

bool readerHasGone() {
    return false;
}

#endif

} // namespace bw
