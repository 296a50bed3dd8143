#include "tests/support/online_rig.h"

namespace bw::test {
namespace {

using namespace std::chrono_literals;

/// The rig runs the bus itself.
class StillLine final : public core::Line {
public:
    explicit StillLine(const fdl::Parameters& ofBus) {
        parameters = ofBus;
        manners.patience = toBitTime(30s, ofBus.rate);
    }

    core::Result<> turn(Station& /*station*/, bool /*hurry*/) override { return {}; }
};

} // namespace

OnlineRig::OnlineRig(const core::Scenario& scenario, int address)
    : simulation(scenario), connection_{.port = "sim:", .address = Address(address), .project = scenario.project} {
    simulation.bus().observe([this](const sim::Transmission&) { ++telegrams; });
    restart();
}

void OnlineRig::restart() {
    if (link_) {
        simulation.bus().detach(link_->master());
        simulation.bus().runFor(toBitTime(500ms, simulation.parameters().rate));
    }
    link_.emplace(connection_, std::make_unique<StillLine>(simulation.parameters()),
                  [this](const core::Finding& event) { events.push_back(event); });
    simulation.bus().attach(link_->master());
    simulation.bus().poll(link_->master());
}

bool OnlineRig::runUntil(const std::function<bool()>& done) {
    sim::Bus& bus = simulation.bus();
    const BitTime end = bus.now() + toBitTime(1min, simulation.parameters().rate);
    while (!done() && bus.step(end)) {
    }
    return done();
}

void OnlineRig::runFor(std::chrono::milliseconds time) {
    simulation.bus().runFor(toBitTime(time, simulation.parameters().rate));
    simulation.bus().poll(link_->master());
}

void OnlineRig::command(const QString& line) {
    if (const auto obeyed = simulation.command(line); !obeyed) {
        qFatal("%s", qPrintable(obeyed.error().message));
    }
}

} // namespace bw::test
