#include "core/base/inbox.h"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace bw::core {

struct Inbox::Queue {
    struct Entry {
        std::shared_ptr<InboxLane> lane;
        std::function<void()> delivery;
    };

    std::mutex mutex;
    std::condition_variable filled;
    std::deque<Entry> entries;
    std::function<void()> wake;
    std::int64_t replaced = 0;
    bool isClosed = false;
};

class InboxLane {
public:
    using Entry = Inbox::Queue::Entry;

    std::shared_ptr<Inbox::Queue> queue;
    std::size_t backlog = 0;
    std::size_t waiting = 0; ///< guarded by the queue's mutex
};

void post(const std::shared_ptr<InboxLane>& lane, std::function<void()> delivery) {
    auto& queue = *lane->queue;
    const std::scoped_lock lock(queue.mutex);
    if (queue.isClosed) {
        return;
    }
    const bool isFull = lane->waiting >= lane->backlog;
    if (isFull) {
        const auto last =
            std::ranges::find(queue.entries.rbegin(), queue.entries.rend(), lane, &InboxLane::Entry::lane);
        queue.entries.erase(std::next(last).base());
        ++queue.replaced;
    }
    queue.entries.push_back({lane, std::move(delivery)});
    if (!isFull) {
        ++lane->waiting;
        queue.filled.notify_one();
        if (queue.wake) {
            queue.wake();
        }
    }
}

Inbox::Inbox(std::function<void()> wake) : queue_(std::make_shared<Queue>()) {
    queue_->wake = std::move(wake);
}

Inbox::~Inbox() {
    std::deque<Queue::Entry> undelivered; // destroyed without the lock, as they hold the receivers
    const std::scoped_lock lock(queue_->mutex);
    queue_->isClosed = true;
    undelivered.swap(queue_->entries);
}

std::shared_ptr<InboxLane> Inbox::makeLane(std::size_t backlog) const {
    return std::make_shared<InboxLane>(InboxLane{queue_, backlog});
}

void Inbox::deliverOne() {
    std::unique_lock lock(queue_->mutex);
    if (queue_->entries.empty()) {
        return;
    }
    const Queue::Entry entry = std::move(queue_->entries.front());
    queue_->entries.pop_front();
    --entry.lane->waiting;
    lock.unlock();
    entry.delivery();
}

void Inbox::deliverAll(std::chrono::milliseconds patience) {
    std::unique_lock lock(queue_->mutex);
    if (patience.count() > 0) {
        queue_->filled.wait_for(lock, patience, [this] { return !queue_->entries.empty(); });
    }
    const std::size_t count = queue_->entries.size();
    lock.unlock();
    for (std::size_t done = 0; done < count; ++done) {
        deliverOne();
    }
}

std::int64_t Inbox::replaced() const {
    const std::scoped_lock lock(queue_->mutex);
    return queue_->replaced;
}

} // namespace bw::core
