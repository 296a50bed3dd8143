#include "tests/support/online_rig.h"

#include "core/session/line.h"
#include "protocol/adapter/port.h"

#include <QDeadlineTimer>

namespace bw::test {
namespace {

using namespace std::chrono_literals;

/// The rig runs the bus itself.
class StillLine final : public core::Line {
public:
    StillLine(const fdl::Parameters& ofBus, BitTime neededSlotTime) {
        parameters = ofBus;
        parameters.slotTime = std::max(ofBus.slotTime, neededSlotTime);
        guest.neededSlotTime = neededSlotTime;
        guest.joinTimeout = toBitTime(30s, ofBus.rate);
    }

    core::Result<> turn(Station& /*station*/, bool /*hurry*/) override { return {}; }
};

} // namespace

OnlineRig::OnlineRig(const core::Scenario& scenario, int address, Adapter adapter)
    : simulation(scenario),
      connection_{.port = "sim:", .address = Address(address), .project = scenario.project},
      adapter_(std::move(adapter)) {
    simulation.bus().observe([this](const sim::Transmission&) { ++telegrams; });
    restart();
}

void OnlineRig::restart(std::chrono::milliseconds pause) {
    const BaudRate rate = simulation.parameters().rate;
    if (link_) {
        simulation.bus().detach(*tap_);
        simulation.bus().runFor(toBitTime(pause, rate));
    }
    const bool isSlow = adapter_.isAllowedFor && adapter_.latency > 0ms;
    link_.emplace(connection_,
                  std::make_unique<StillLine>(simulation.parameters(),
                                              isSlow ? adapter::slotTimeFor(adapter_.latency, rate) : 0_bits),
                  [this](const core::Finding& event) { events.push_back(event); });
    simulation.bus().attach(tap_.emplace(
        link_->station(), Laggard::Habits{toBitTime(adapter_.latency, rate), adapter_.pieceSize, adapter_.strays}));
    simulation.bus().poll(*tap_);
}

bool OnlineRig::runUntil(const std::function<bool()>& done) {
    sim::Bus& bus = simulation.bus();
    const BitTime end = bus.now() + toBitTime(1min, simulation.parameters().rate);
    bus.poll(*tap_); // it may have been stopped meanwhile
    do {
        // Time stands still while another thread works.
        for (const QDeadlineTimer deadline(1min); link_->backgroundWork().isUsed() && !deadline.hasExpired();) {
            bus.poll(*tap_);
        }
        inbox.deliverAll();
    } while (!done() && bus.step(end));
    return done();
}

void OnlineRig::runFor(std::chrono::milliseconds time) {
    simulation.bus().runFor(toBitTime(time, simulation.parameters().rate));
    simulation.bus().poll(*tap_);
    inbox.deliverAll();
}

void OnlineRig::command(const QString& line) {
    if (const auto obeyed = simulation.command(line); !obeyed) {
        qFatal("%s", qPrintable(obeyed.error().message));
    }
}

} // namespace bw::test
