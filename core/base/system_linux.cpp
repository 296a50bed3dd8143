#include "core/base/first_only.h"
#include "core/base/system.h"
#include "core/base/text.h"
#include "gsd/encoding.h"

#include <array>
#include <cerrno>
#include <expected>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <stdio_ext.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bw::core {
namespace {

// It is never destroyed, as the thread that asks the system may outlast `main`.
FirstOnly<WakeRefusal>& wakeRefusal = *new FirstOnly<WakeRefusal>;

/// `cat` gives this back, which shows that systemd-inhibit has got its lock and started it.
constexpr char kProof = '\0';

std::expected<pid_t, QString> startInhibitor(const std::string& what, int input, int output) {
    posix_spawn_file_actions_t streams;
    ::posix_spawn_file_actions_init(&streams);
    ::posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
    ::posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&streams, output, STDERR_FILENO);
    // Away from our terminal, it outlives a Ctrl-C after which we still finish a download.
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);

    std::array<std::string, 5> words{"systemd-inhibit", "--what=" + what, "--who=Buswright", "--why=PROFIBUS", "cat"};
    std::array<char*, words.size() + 1> arguments{};
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t child = 0;
    const int error = ::posix_spawnp(&child, arguments.front(), &streams, &attributes, arguments.data(), environ);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&streams);
    if (error != 0) {
        return std::unexpected(qt_error_string(error));
    }
    return child;
}

/// Returns when the inhibitor has passed the proof on, or else what it has said instead.
std::expected<void, QString> awaitProof(int output) {
    QByteArray said;
    while (true) {
        char character = 0;
        const ssize_t count = ::read(output, &character, 1);
        if (count == 1 && character == kProof) {
            return {};
        }
        if (count == 1) {
            said += character;
        } else if (count == 0 || errno != EINTR) {
            return std::unexpected(QString::fromLocal8Bit(said).simplified());
        }
    }
}

/// Returns the process that holds the lock until `input` ends, or the reason why there is none.
std::expected<pid_t, QString> inhibit(const std::string& what, int input) {
    std::array<int, 2> output{};
    if (::pipe2(output.data(), O_CLOEXEC) != 0) {
        return std::unexpected(qt_error_string(errno));
    }
    auto child = startInhibitor(what, input, output[1]);
    ::close(output[1]);
    if (child) {
        if (const auto proven = awaitProof(output[0]); !proven) {
            ::waitpid(*child, nullptr, 0);
            child = std::unexpected(proven.error());
        }
    }
    ::close(output[0]);
    return child;
}

void noteWakeRefusal(WakeRefusal::What what, const QString& said) {
    wakeRefusal.offer({what, said.isEmpty() ? "systemd-inhibit" : "systemd-inhibit: " + said});
}

/// A closed lid overrides the lock on sleep. It has a lock of its own, which the system may refuse by itself.
void holdLocksUntilEndOf(int input) {
    auto holder = inhibit("sleep:idle:handle-lid-switch", input);
    if (!holder) {
        const QString aboutLid = holder.error();
        holder = inhibit("sleep:idle", input);
        if (holder) {
            noteWakeRefusal(WakeRefusal::What::Lid, aboutLid);
        } else {
            noteWakeRefusal(WakeRefusal::What::Sleep, holder.error());
        }
    }
    ::close(input);
    if (holder) {
        ::waitpid(*holder, nullptr, 0);
    }
}

} // namespace

// systemd-inhibit holds its lock while `cat` runs, and that ends when the pipe closes, even if we are killed.
std::shared_ptr<void> keepAwake() {
    std::array<int, 2> pipe{};
    if (::pipe2(pipe.data(), O_CLOEXEC) != 0) {
        noteWakeRefusal(WakeRefusal::What::Sleep, qt_error_string(errno));
        return {};
    }
    std::ignore = ::write(pipe[1], &kProof, 1); // an empty pipe has room for it
    std::thread(holdLocksUntilEndOf, pipe[0]).detach();
    return {nullptr, [ours = pipe[1]](void* /*nothing*/) { ::close(ours); }};
}

std::optional<WakeRefusal> takeWakeRefusal() {
    return wakeRefusal.take();
}

void hideFile(const QString& /*path*/) {} // The dot is enough.

void keepOwner(const QFileDevice& draft, const QFileInfo& old) {
    // Only root may give a file away, but any member may hand it to the group.
    if (old.exists() && ::fchown(draft.handle(), old.ownerId(), old.groupId()) != 0) {
        std::ignore = ::fchown(draft.handle(), static_cast<uid_t>(-1), old.groupId());
    }
}

void prepareForBulkReading(std::FILE* stream, std::span<char> buffer) {
    static_cast<void>(std::setvbuf(stream, buffer.data(), _IOFBF, buffer.size()));
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
}

QString decodedName(const std::filesystem::path& path) {
    return toText(gsd::decodeText(path.filename().native()).text);
}

} // namespace bw::core
