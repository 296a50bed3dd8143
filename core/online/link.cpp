#include "core/online/link.h"

#include "core/base/text.h"
#include "core/online/bus_messages.h"

namespace bw::core {

using namespace std::chrono_literals;

Link::Link(Connection connection, std::unique_ptr<Line> line, std::function<void(const Finding&)> onEvent)
    : connection_(std::move(connection)),
      line_(std::move(line)),
      master_(connection_.address, line_->parameters, line_->manners) {
    master_.setForced(connection_.forceJoin);
    master_.responder().setIdentity({"Buswright", "Buswright", "RS-485 adapter", BUSWRIGHT_VERSION});
    std::ranges::for_each(line_->findings, onEvent);
    master_.onEvent([this, onEvent = std::move(onEvent)](fdl::RingEvent event) {
        const Finding finding = core::explain(event, master_, project());
        if (event.kind == fdl::RingEvent::Kind::LateReply) {
            if (answersLate(event.station)) {
                return;
            }
            late_.set(event.station.value());
        }
        onEvent(finding);
    });
}

Task<Result<Done>> Link::enter(std::stop_token stop) {
    using Presence = fdl::Master::Presence;
    master_.join();
    ++waitingToEnter_;
    while (master_.presence() == Presence::Listening && !stop.stop_requested()) {
        co_await wait(1ms);
    }
    if (--waitingToEnter_ == 0 && master_.presence() == Presence::Listening) {
        master_.leave(); // nobody wants the token any more
    }
    if (master_.presence() != Presence::InRing || stop.stop_requested()) {
        co_return interruption();
    }
    co_return Done{};
}

Task<> Link::wait(std::chrono::microseconds time, std::stop_token stop) {
    const BaudRate rate = master_.parameters().rate;
    const BitTime end = master_.now() + toBitTime(time, rate);
    while (master_.now() < end && !stop.stop_requested()) {
        auto nap = master_.sleep(std::min(end - master_.now(), toBitTime(10ms, rate)));
        co_await nap;
    }
    co_return Done{};
}

std::unexpected<Error> Link::interruption() const {
    return std::unexpected(explainOffline(master_, line_->manners.neededSlotTime));
}

std::unexpected<Error> Link::explain(const dp::Failure& failure) const {
    return failure.status == dp::Status::DS
               ? interruption()
               : std::unexpected(core::explain(failure, master_, project(), answersLate(failure.station)));
}

} // namespace bw::core
