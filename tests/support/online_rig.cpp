#include "tests/support/online_rig.h"

#include "core/session/line.h"
#include "protocol/adapter/port.h"

#include <QDeadlineTimer>

namespace bw::test {
namespace {

using namespace std::chrono_literals;

std::chrono::microseconds latencyOf(const OnlineRig::Adapter& adapter) {
    return adapter.habits.batch > 1ms ? adapter::kUsualLatency : adapter::kLowLatency;
}

class StillLine final : public core::Line {
public:
    StillLine(const core::Connection& connection, const fdl::Parameters& ofBus, const OnlineRig::Adapter& adapter) {
        if (adapter.isAllowedFor) {
            fitToAdapter(connection, ofBus.rate, latencyOf(adapter));
        } else {
            parameters = ofBus;
            guest.joinTimeout = toBitTime(30s, ofBus.rate);
        }
    }

    core::Result<> turn(Station& /*station*/, bool /*hurry*/) override { return {}; }
};

core::Scenario hardened(core::Scenario scenario, const OnlineRig::Adapter& adapter) {
    scenario.realHabits = true;
    const bool hasRing =
        !scenario.slavesOnly && std::ranges::any_of(scenario.project.stations, [&](const auto& station) {
            return station.isMaster() && station.address != scenario.leftOut;
        });
    if (hasRing && adapter.isAllowedFor) {
        const BitTime needed = adapter::slotTimeFor(latencyOf(adapter), scenario.project.rate);
        scenario.project.overrides.try_emplace(core::BusValue::SlotTime, static_cast<int>(needed.bits));
    }
    return scenario;
}

} // namespace

std::unique_ptr<core::Line> lineThrough(const OnlineRig::Adapter& adapter, const core::Connection& connection,
                                        const fdl::Parameters& ofBus) {
    return std::make_unique<StillLine>(connection, ofBus, adapter);
}

OnlineRig::OnlineRig(const core::Scenario& scenario, int address, Adapter adapter)
    : simulation(hardened(scenario, adapter)),
      referee(simulation.bus(), simulation.parameters().rate),
      connection_{.port = "sim:", .address = Address(address), .project = scenario.project},
      adapter_(std::move(adapter)) {
    simulation.bus().observe([this](const sim::Transmission&) { ++telegrams; });
    simulation.putUnder(referee);
    restart();
}

OnlineRig::~OnlineRig() {
    if (!referee.violations().empty()) {
        QTest::qFail(referee.violations().front().c_str(), __FILE__, __LINE__);
    }
}

void OnlineRig::sleep(std::chrono::milliseconds time) {
    computer_->adapter().stallUntil(simulation.bus().now() + toBitTime(time, simulation.parameters().rate));
    runFor(time);
}

void OnlineRig::restart(std::chrono::milliseconds pause) {
    const BaudRate rate = simulation.parameters().rate;
    if (link_) {
        computer_.reset();
        simulation.bus().runFor(toBitTime(pause, rate));
    }
    link_.emplace(connection_, lineThrough(adapter_, connection_, simulation.parameters()),
                  [this](const core::Finding& event) { events.push_back(event); });
    computer_.emplace(simulation.bus(), link_->station(), rate, adapter_.habits);
    referee.judge(computer_->adapter(), connection_.address);
    simulation.bus().poll(computer_->adapter());
}

void OnlineRig::useWire(const lli::Wire& wire) {
    connection_.wire = wire;
    restart();
}

bool OnlineRig::runUntil(const std::function<bool()>& done) {
    sim::Bus& bus = simulation.bus();
    const BitTime end = bus.now() + toBitTime(1min, simulation.parameters().rate);
    bus.poll(computer_->adapter()); // it may have been stopped meanwhile
    do {
        // Time stands still while another thread works.
        for (const QDeadlineTimer deadline(1min); link_->backgroundWork().isUsed() && !deadline.hasExpired();) {
            bus.poll(computer_->adapter());
        }
        inbox.deliverAll();
    } while (!done() && bus.step(end));
    return done();
}

void OnlineRig::runFor(std::chrono::milliseconds time) {
    simulation.bus().runFor(toBitTime(time, simulation.parameters().rate));
    simulation.bus().poll(computer_->adapter());
    inbox.deliverAll();
}

void OnlineRig::command(const QString& line) {
    if (const auto obeyed = simulation.command(line); !obeyed) {
        qFatal("%s", qPrintable(obeyed.error().message));
    }
}

} // namespace bw::test
