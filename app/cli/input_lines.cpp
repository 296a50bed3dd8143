#include "app/cli/input_lines.h"

#include <QFile>

#include <mutex>
#include <thread>
#include <utility>

namespace bw::cli {

struct InputLines::Shared {
    std::mutex mutex;
    QStringList lines;
};

InputLines::InputLines() : shared_(std::make_shared<Shared>()) {
    // No portable call wakes a thread that waits for input, so it is left to end with the program. It reads the
    // descriptor itself: waiting in std::cin would hold a lock that newer versions of glibc take at exit.
    std::thread([shared = shared_] {
        QFile input;
        input.open(0, QIODevice::ReadOnly | QIODevice::Unbuffered);
        for (QByteArray line; input.isOpen() && !(line = input.readLine()).isEmpty();) {
            const std::scoped_lock lock(shared->mutex);
            shared->lines << QString::fromUtf8(line);
        }
    }).detach();
}

QStringList InputLines::take() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->lines, {});
}

} // namespace bw::cli
