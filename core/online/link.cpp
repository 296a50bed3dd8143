#include "core/online/link.h"

#include "core/base/text.h"
#include "core/fma7/errors.h"
#include "core/online/bus_messages.h"
#include "protocol/fma7/agent.h"

namespace bw::core {

using namespace std::chrono_literals;

Link::Link(Connection connection, std::unique_ptr<Line> line, std::function<void(const Finding&)> onEvent)
    : connection_(std::move(connection)),
      line_(std::move(line)),
      master_(connection_.address, line_->parameters, line_->manners),
      onEvent_(std::move(onEvent)) {
    master_.setForced(connection_.forceJoin);
    master_.responder().setIdentity({"Buswright", "Buswright", "RS-485 adapter", BUSWRIGHT_VERSION});
    std::ranges::for_each(line_->findings, onEvent_);
    agent_ = std::make_unique<fma7::Agent>(master_, fms::Setup());
    agent_->onEvent(
        [this](const fma7::Event& event) { std::visit([this](const auto& either) { tell(either); }, event); });
}

Link::~Link() = default;

void Link::tell(const fdl::RingEvent& event) {
    if (event.kind == fdl::RingEvent::Kind::LateReply) {
        if (answersLate(event.station)) {
            return;
        }
        late_.set(event.station.value());
    }
    onEvent_(core::explain(event, master_, project()));
}

void Link::tell(const lli::Fault& fault) {
    // A partner that is called again and again in vain is news once.
    const auto [last, isFirst] = lastFaults_.try_emplace(fault.cref);
    const BitTime since = master_.now() - std::exchange(last->second, master_.now());
    if (isFirst || since > toBitTime(1min, master_.parameters().rate)) {
        onEvent_(core::explain(fault, project()));
    }
}

std::chrono::milliseconds Link::timeSince(BitTime moment) const {
    return std::chrono::floor<std::chrono::milliseconds>(toDuration(master_.now() - moment, master_.parameters().rate));
}

Task<std::shared_ptr<void>> Link::awaitTurnToManage(std::stop_token stop) {
    while (!managing_.expired() && !stop.stop_requested()) {
        co_await wait(1ms);
    }
    const auto turn = managing_.expired() ? std::make_shared<Done>() : nullptr;
    if (turn) {
        managing_ = turn;
    }
    co_return turn;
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

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses
Task<Result<Done>> commandSimulator(Online online, QString line) {
    Simulation* simulation = online.link.line().simulation();
    const Result<> obeyed = simulation ? simulation->command(line) : failure(tr("This bus is not simulated."));
    co_return obeyed ? Result<Done>() : std::unexpected(obeyed.error());
}

} // namespace bw::core
