#include "core/online/session.h"

#include "core/base/text.h"

#include <QThread>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Presence = fdl::Master::Presence;

BusStatus statusOf(Link& link) {
    const fdl::Master& master = link.master();
    BusStatus status{.rate = master.parameters().rate, .presence = master.presence(), .device = deviceStateOf(link)};
    if (master.presence() == Presence::InRing) {
        status.masters = master.ring().masters();
        if (const auto rotation = master.rotationTime()) {
            status.rotationMs = toMilliseconds(*rotation, status.rate);
        }
    }
    return status;
}

} // namespace

Session::Session(Connection connection, Listener listener)
    : listener_(std::move(listener)), thread_(QThread::create([this, connection = std::move(connection)]() mutable {
          work(std::move(connection));
          const std::scoped_lock last(mutex_);
      })) {
    thread_->start();
}

Session::~Session() {
    close();
    thread_->wait();
    const std::scoped_lock afterLast(mutex_); // the same order again, as the thread sanitizer cannot see into Qt
}

std::stop_source Session::submit(std::unique_ptr<Job> job) {
    std::stop_source stop = job->stop;
    std::unique_lock lock(mutex_);
    if (ended_) {
        lock.unlock();
        job->abort(*ended_);
    } else {
        submitted_.push_back(std::move(job));
    }
    return stop;
}

void Session::work(Connection connection) {
    auto line = openLine(connection, closing_.get_token());
    std::optional<Link> link;
    Jobs jobs;
    Result<> outcome;
    if (line) {
        outcome = serve(link.emplace(std::move(connection), std::move(*line), listener_.event), jobs);
    } else {
        outcome = std::unexpected(line.error());
    }

    {
        const std::scoped_lock lock(mutex_);
        ended_ = outcome ? Error{tr("Stopped."), Error::Kind::Cancelled} : outcome.error();
        std::ranges::move(std::exchange(submitted_, {}), std::back_inserter(jobs));
    }
    for (const auto& job : std::exchange(jobs, {})) {
        job->abort(*ended_);
    }
    link.reset();
    listener_.closed(ended_->kind == Error::Kind::Cancelled ? std::nullopt : ended_);
}

Result<> Session::serve(Link& link, Jobs& running) {
    constexpr auto kStatusInterval = 250ms;
    constexpr auto kLongestFarewell = 5s;
    Clock::time_point nextStatus;
    std::optional<Clock::time_point> giveUpAt;
    while (!giveUpAt || Clock::now() < *giveUpAt) {
        const bool hurry =
            std::ranges::any_of(running, [](const auto& job) { return job->pace == Pace::AsFastAsPossible; });
        if (auto turned = link.turn(hurry || giveUpAt); !turned) {
            return turned;
        }
        if (Clock::now() >= nextStatus) {
            nextStatus = Clock::now() + kStatusInterval;
            listener_.status(statusOf(link));
        }

        if (!closing_.stop_requested()) {
            std::unique_lock lock(mutex_);
            Jobs fresh = std::exchange(submitted_, {});
            lock.unlock();
            for (auto& job : fresh) {
                running.emplace_back(std::move(job))->start(link);
            }
        } else if (!giveUpAt) {
            giveUpAt = Clock::now() + kLongestFarewell;
            std::ranges::for_each(running, [](const auto& job) { job->stop.request_stop(); });
        }
        std::erase_if(running, [](const auto& job) { return job->deliver(); });

        if (giveUpAt && running.empty()) {
            link.master().leave();
            if (link.master().presence() == Presence::Offline) {
                break;
            }
        }
    }
    return {};
}

} // namespace bw::core
