#include "core/base/system.h"
#include "core/base/text.h"
#include "gsd/encoding.h"

#include <array>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bw::core {

// systemd-inhibit holds its lock while `cat` runs, and that ends when the pipe closes, even if we are killed.
std::shared_ptr<void> keepAwake() {
    std::array<int, 2> pipe{};
    if (::pipe2(pipe.data(), O_CLOEXEC) != 0) {
        return {};
    }
    posix_spawn_file_actions_t streams;
    ::posix_spawn_file_actions_init(&streams);
    ::posix_spawn_file_actions_adddup2(&streams, pipe[0], STDIN_FILENO);
    ::posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    ::posix_spawn_file_actions_adddup2(&streams, STDOUT_FILENO, STDERR_FILENO);
    std::array<std::string, 5> words{"systemd-inhibit", "--what=sleep:idle", "--who=Buswright", "--why=PROFIBUS",
                                     "cat"};
    std::array<char*, words.size() + 1> arguments{};
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    if (pid_t child = 0; ::posix_spawnp(&child, arguments.front(), &streams, nullptr, arguments.data(), environ) == 0) {
        std::thread([child] { ::waitpid(child, nullptr, 0); }).detach();
    }
    ::posix_spawn_file_actions_destroy(&streams);
    ::close(pipe[0]);
    return {nullptr, [ours = pipe[1]](void* /*nothing*/) { ::close(ours); }};
}

void hideFile(const QString& /*path*/) {} // The dot is enough.

void keepOwner(const QFileDevice& draft, const QFileInfo& old) {
    // Only root may give a file away, but any member may hand it to the group.
    if (old.exists() && ::fchown(draft.handle(), old.ownerId(), old.groupId()) != 0) {
        std::ignore = ::fchown(draft.handle(), static_cast<uid_t>(-1), old.groupId());
    }
}

QString decodedName(const std::filesystem::path& path) {
    return toText(gsd::decodeText(path.filename().native()).text);
}

} // namespace bw::core
