#include "core/session/line.h"

#include "core/base/text.h"
#include "core/explain/bus_errors.h"
#include "core/simulation/simulation.h"
#include "protocol/adapter/port_driver.h"
#include "protocol/adapter/serial_port.h"
#include "protocol/adapter/tcp_port.h"

#include <QUrl>

#include <thread>

namespace bw::core {
namespace {

using namespace std::chrono_literals;

constexpr auto kTurn = 5ms;

class SimulatedLine final : public Line {
public:
    SimulatedLine(const Scenario& scenario, const Connection& connection)
        : simulation_(scenario), clock_(simulation_.parameters().rate) {
        parameters = simulation_.parameters();
        parameters.slotTime = connection.slotTime.value_or(parameters.slotTime);
        // Waiting costs nothing here: three sweeps of the GAP, at their slowest.
        guest.joinTimeout = parameters.targetRotation * (parameters.gapFactor + Address::kCount) * 3;
        findings = simulation_.findings();
        clock_.set(simulation_.bus().now());
    }

    Result<> turn(bw::Station& station, bool hurry) override {
        sim::Bus& bus = simulation_.bus();
        if (!std::exchange(attached_, true)) {
            bus.attach(station);
        }
        if (!hurry) {
            std::this_thread::sleep_for(kTurn);
        }
        // A bus that is too busy to simulate in real time runs slower, rather than ever further behind.
        constexpr int kMostEvents = 1000;
        const BitTime until = hurry ? bus.now() + toBitTime(kTurn, parameters.rate) : clock_.now();
        int events = 0;
        while (events < kMostEvents && bus.step(until)) {
            ++events;
        }
        if (hurry || events == kMostEvents) {
            clock_.set(bus.now());
        }
        bus.poll(station); // tells it the time, from which whatever it is asked next will count
        return {};
    }

    Simulation* simulation() override { return &simulation_; }

private:
    Simulation simulation_;
    adapter::BitClock clock_;
    bool attached_ = false;
};

class PortLine final : public Line {
public:
    PortLine(std::unique_ptr<adapter::Port> port, const Connection& connection, BaudRate rate)
        : name_(connection.port), driver_(std::move(port), rate, connection.slotTime.value_or(0_bits)) {
        Project project = connection.project.value_or(Project());
        if (std::exchange(project.rate, rate) != rate) {
            project.overrides.clear(); // they are bit times of another rate
        }
        const BusTiming timing = compile(project).bus;
        const Station* own = project.at(connection.address.value());
        parameters = own ? timing.parametersFor(*own) : timing.parameters;

        const BitTime betweenSweeps = parameters.targetRotation * parameters.gapFactor;
        latency = driver_.port().latency();
        const BitTime needed = adapter::slotTimeFor(latency, rate);
        parameters.slotTime = connection.slotTime.value_or(std::max(parameters.slotTime, needed));
        if (!project.overrides.contains(BusValue::Retries)) {
            parameters.retries = std::max(parameters.retries, 3); // a PC is now and then late, whatever the slot time
        }
        if (!project.overrides.contains(BusValue::TargetRotation)) {
            parameters.targetRotation = std::max(parameters.targetRotation, parameters.longestMessageCycle());
        }
        // The ring's slot time is measured with the adapter's coarse time stamps, so it is given some benefit.
        guest = {.neededSlotTime = needed,
                 .tolerance = needed / 4,
                 .silence = std::max(toBitTime(500ms, rate), fdl::kLongestPlcSlotTime + kCharacter),
                 .joinTimeout = toBitTime(6s, rate) + betweenSweeps,
                 .pause = toBitTime(2ms, rate)};
    }

    Result<> turn(bw::Station& station, bool /*hurry*/) override {
        const auto turned = driver_.turn(station, kTurn);
        return turned ? Result<>() : std::unexpected(explain(turned.error(), name_, parameters.rate));
    }

    std::optional<BitTime> takeEchoDelay() override { return driver_.takeEchoDelay(); }

private:
    QString name_;
    adapter::PortDriver driver_;
};

Result<std::unique_ptr<adapter::Port>> openPort(const QString& name, BaudRate rate) {
    const bool tcp = name.startsWith(kTcpPrefix);
    const QUrl server("tcp://" + name.mid(kTcpPrefix.size()).remove("//"));
    if (tcp && (server.host().isEmpty() || server.port() <= 0)) {
        return failure(compose(tr("%1 is not of the form tcp:HOST:PORT."), name));
    }
    auto port = tcp ? adapter::connectTcp(server.host(), static_cast<std::uint16_t>(server.port()))
                    : adapter::openSerialPort(name, rate);
    if (!port) {
        return std::unexpected(explain(port.error(), name, rate));
    }
    return std::move(*port);
}

/// Whether telegrams with right checksums arrive on the port.
Result<bool> hearsTelegrams(std::unique_ptr<adapter::Port> port, const QString& name, BaudRate rate,
                            const std::stop_token& stop) {
    constexpr int kProof = 3;
    fdl::Master listener(Address(), fdl::Parameters::defaults(rate),
                         fdl::Guest{adapter::slotTimeFor(port->latency(), rate)});
    adapter::PortDriver driver(std::move(port), rate);
    while (listener.now() < toBitTime(400ms, rate) && listener.survey().checkedFrames() < kProof &&
           !stop.stop_requested()) {
        if (const auto turned = driver.turn(listener, kTurn); !turned) {
            return std::unexpected(explain(turned.error(), name, rate));
        }
    }
    return listener.survey().checkedFrames() >= kProof;
}

Result<BaudRate> detectRate(const QString& name, const std::stop_token& stop) {
    if (name.startsWith(kTcpPrefix)) {
        return failure(tr("The rate of a serial server is set on the server, and cannot be detected. Name it."));
    }
    using enum BaudRate;
    for (const BaudRate rate : {M1_5, K500, K187_5, K93_75, K45_45, K19_2, K9_6, M3, M6, M12}) { // the usual ones first
        auto port = adapter::openSerialPort(name, rate);
        if (!port && port.error().cause != adapter::PortError::Cause::RateRefused) {
            return std::unexpected(explain(port.error(), name, rate));
        }
        BW_TRY_VALUE(const auto heard, port ? hearsTelegrams(std::move(*port), name, rate, stop) : false);
        if (stop.stop_requested()) {
            return cancelled();
        }
        if (heard) {
            return rate;
        }
    }
    return failure(
        compose(tr("No telegram was heard on %1 at any rate. If a master is running, check the wiring. If none "
                   "is, name a rate: slaves follow it."),
                name));
}

} // namespace

Result<std::unique_ptr<Line>> openLine(const Connection& connection, const std::stop_token& stop) {
    if (connection.scenario) {
        Scenario scenario = *connection.scenario;
        scenario.leftOut = connection.address.value();
        scenario.project.rate = connection.rate.value_or(scenario.project.rate);
        return std::make_unique<SimulatedLine>(scenario, connection);
    }
    const Result<BaudRate> rate =
        connection.detectRate
            ? detectRate(connection.port, stop)
            : connection.rate.value_or(connection.project ? connection.project->rate : BaudRate::M1_5);
    if (!rate) {
        return std::unexpected(rate.error());
    }
    BW_TRY_VALUE(auto port, openPort(connection.port, *rate));
    auto line = std::make_unique<PortLine>(std::move(port), connection, *rate);
    if (connection.detectRate) {
        line->findings.push_back({Severity::Note, Rule::RateDetected, compose(tr("The bus runs at %1."), *rate)});
    }
    return line;
}

} // namespace bw::core
