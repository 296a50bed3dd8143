#include "app/cli/input_lines.h"

#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

namespace bw::cli {

struct InputLines::Shared {
    std::mutex mutex;
    QStringList lines;
};

InputLines::InputLines() : shared_(std::make_shared<Shared>()) {
    // No portable call wakes a thread that waits for input, so it is left to end with the program.
    std::thread([shared = shared_] {
        for (std::string line; std::getline(std::cin, line);) {
            const std::scoped_lock lock(shared->mutex);
            shared->lines << QString::fromStdString(line);
        }
    }).detach();
}

QStringList InputLines::take() {
    const std::scoped_lock lock(shared_->mutex);
    return std::exchange(shared_->lines, {});
}

} // namespace bw::cli
