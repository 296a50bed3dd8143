#pragma once

#include <chrono>
#include <functional>
#include <limits>
#include <memory>

namespace bw::core {

class Inbox;

/// The link between one Feed and the queue of its Inbox.
class InboxLane;
void post(const std::shared_ptr<InboxLane>& lane, std::function<void()> delivery);

/// The sending end of an Inbox. Any thread may call it, and never waits for the receiver. Values sent to a default
/// Feed, or to one whose Inbox has been destroyed, go nowhere.
template <class T>
class Feed {
public:
    Feed() = default;

    explicit operator bool() const { return lane_ != nullptr; }
    void operator()(T value) const {
        if (lane_) {
            post(lane_, [receiver = receiver_, value = std::move(value)]() mutable { (*receiver)(std::move(value)); });
        }
    }

private:
    friend Inbox;

    std::shared_ptr<InboxLane> lane_;
    std::shared_ptr<std::function<void(T)>> receiver_;
};

/// Carries values from other threads to the thread that owns it, in the order in which they were sent.
///
/// Procedures on a bus report only through feeds, so no window or command-line code runs on the bus thread. There, a
/// blocked terminal would hold up the token for the whole ring.
class Inbox {
public:
    /// Backlogs for `feed`: kNewestOnly suits a state, and kUnlimited suits values that must all arrive.
    static constexpr std::size_t kNewestOnly = 1;
    static constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

    /// `wake` is called on the sender's thread, once for each value that is to be delivered, and never after the
    /// destructor. It must not use the inbox.
    explicit Inbox(std::function<void()> wake = {});
    Inbox(const Inbox&) = delete;
    Inbox& operator=(const Inbox&) = delete;
    ~Inbox();

    /// While `backlog` values of this feed are waiting, a new one replaces the last of them.
    template <class T>
    Feed<T> feed(std::function<void(T)> receiver, std::size_t backlog = kUnlimited) {
        Feed<T> feed;
        feed.lane_ = makeLane(backlog);
        feed.receiver_ = std::make_shared<std::function<void(T)>>(std::move(receiver));
        return feed;
    }

    /// Calls the receiver of the oldest value, if there is one. The receiver may destroy the inbox.
    void deliverOne();
    /// Delivers the values that are waiting now. If there are none, it waits up to `patience` for one.
    void deliverAll(std::chrono::milliseconds patience = {});
    /// How many values have been replaced by newer ones.
    std::int64_t replaced() const;

private:
    friend InboxLane;
    struct Queue;

    std::shared_ptr<InboxLane> makeLane(std::size_t backlog) const;

    std::shared_ptr<Queue> queue_;
};

} // namespace bw::core
