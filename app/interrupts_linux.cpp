#include "app/interrupts.h"

#include <array>
#include <atomic>
#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace bw {
namespace {

std::atomic<bool> suspension;

} // namespace

void catchInterrupts() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU}) {
        std::signal(signal, [](int /*signal*/) { interrupt(); });
    }
    // The last two would stop a program that uses the terminal from the background.
    for (const int signal : {SIGPIPE, SIGXFSZ, SIGTTIN, SIGTTOU}) {
        std::signal(signal, SIG_IGN);
    }
}

void catchSuspension() {
    std::signal(SIGTSTP, [](int /*signal*/) { suspension = true; });
}

bool suspensionAsked() {
    return suspension;
}

void suspend() {
    suspension = false;
    std::raise(SIGSTOP);
}

bool readerHasGone() {
    std::array<pollfd, 2> streams{{{STDOUT_FILENO, 0, 0}, {STDERR_FILENO, 0, 0}}};
    return ::poll(streams.data(), streams.size(), 0) > 0;
}

// The next file would take the number of a missing stream. If that is the port, our messages would go onto the bus.
void prepareStandardStreams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (::fcntl(stream, F_GETFD) < 0) {
            ::open("/dev/null", O_RDONLY); // writing still fails, as it should
        }
    }
}

} // namespace bw
