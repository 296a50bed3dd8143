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
        fitToAdapter(connection, rate, driver_.port().latency());
    }

    Result<> turn(bw::Station& station, bool /*hurry*/) override {
        const auto turned = driver_.turn(station, kTurn);
        for (const adapter::PortNotice& notice : driver_.port().takeNotices()) {
            findings.push_back(portNotices[notice.kind] = explain(notice, name_));
        }
        return turned ? Result<>() : std::unexpected(explain(turned.error(), name_, parameters.rate));
    }

    std::optional<BitTime> takeEchoDelay() override { return driver_.takeEchoDelay(); }

private:
    QString name_;
    adapter::PortDriver driver_;
};

struct OpenPort {
    std::unique_ptr<adapter::Port> port;
    BaudRate rate;
};

Result<OpenPort> openPort(const Connection& connection, BaudRate rate) {
    const QString& name = connection.port;
    const QUrl server("tcp://" + name.section(':', 1).remove("//"));
    if (connection.isServer() && (server.host().isEmpty() || server.port() <= 0)) {
        return failure(compose(tr("%1 is not of the form %2:HOST:PORT."), name, name.section(':', 0, 0)));
    }
    if (connection.isServer() && connection.rts != adapter::Rts::Unused) {
        return failure(tr("How a serial server switches its transceiver is set on the server, and not here."));
    }
    const auto mode = name.startsWith(kRfc2217Prefix) ? adapter::TcpMode::Rfc2217 : adapter::TcpMode::AsGreeted;
    auto port = connection.isServer()
                    ? adapter::connectTcp(server.host(), static_cast<std::uint16_t>(server.port()), rate, mode)
                    : adapter::openSerialPort(name, rate, connection.rts);
    if (!port) {
        return std::unexpected(explain(port.error(), name, rate));
    }
    return OpenPort{std::move(*port), rate};
}

/// Sets the port to its rate, and returns whether telegrams with right checksums arrive.
adapter::PortResult<bool> hearsTelegrams(OpenPort& open, const std::stop_token& stop) {
    constexpr int kProof = 3;
    if (const auto set = open.port->setRate(open.rate); !set) {
        return set.error().cause == adapter::PortError::Cause::RateRefused ? adapter::PortResult<bool>(false)
                                                                           : std::unexpected(set.error());
    }
    fdl::Master listener(Address(), fdl::Parameters::defaults(open.rate),
                         fdl::Guest{adapter::slotTimeFor(open.port->latency(), open.rate)});
    adapter::PortDriver driver(std::move(open.port), open.rate);
    while (listener.now() < toBitTime(400ms, open.rate) && listener.survey().checkedFrames() < kProof &&
           !stop.stop_requested()) {
        BW_TRY(driver.turn(listener, kTurn));
    }
    open.port = std::move(driver).takePort();
    return listener.survey().checkedFrames() >= kProof;
}

/// The port stays open throughout, because the system raises RTS at each opening.
Result<OpenPort> detectRate(const Connection& connection, const std::stop_token& stop) {
    using enum BaudRate;
    BW_TRY_VALUE(OpenPort open, openPort(connection, K9_6)); // which every port has
    // The usual ones come first.
    for (const BaudRate rate : {M1_5, K500, K187_5, K93_75, K45_45, K19_2, K9_6, M3, M6, M12, K38_4}) {
        open.rate = rate;
        const auto heard = hearsTelegrams(open, stop);
        if (!heard) {
            return std::unexpected(explain(heard.error(), connection.port, rate));
        }
        if (stop.stop_requested()) {
            return cancelled();
        }
        if (*heard) {
            return open;
        }
    }
    return failure(
        compose(tr("No telegram was heard on %1 at any rate. If a master is running, check the wiring. If none "
                   "is, name a rate: slaves follow it."),
                connection.port));
}

} // namespace

void Line::fitToAdapter(const Connection& connection, BaudRate rate, std::chrono::microseconds adapterLatency) {
    Project project = connection.project.value_or(Project());
    if (std::exchange(project.rate, rate) != rate) {
        project.overrides.clear(); // they are bit times of another rate
    }
    const BusTiming timing = compile(project).bus;
    const Station* own = project.at(connection.address.value());
    parameters = own ? timing.parametersFor(*own) : timing.parameters;

    const BitTime betweenSweeps = parameters.targetRotation * parameters.gapFactor;
    latency = adapterLatency;
    const BitTime needed = adapter::slotTimeFor(latency, rate);
    parameters.slotTime =
        connection.slotTime.value_or(parameters.slotTime + needed); // the device's delay, and the adapter's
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
             .pause = toBitTime(2ms, rate),
             .gapInterval = toBitTime(60ms, rate)};
}

Result<std::unique_ptr<Line>> openLine(const Connection& connection, const std::stop_token& stop) {
    if (connection.scenario) {
        Scenario scenario = *connection.scenario;
        scenario.leftOut = connection.address.value();
        scenario.project.rate = connection.rate.value_or(scenario.project.rate);
        return std::make_unique<SimulatedLine>(scenario, connection);
    }
    const BaudRate named = connection.rate.value_or(connection.project ? connection.project->rate : BaudRate::M1_5);
    BW_TRY_VALUE(OpenPort open, connection.detectRate ? detectRate(connection, stop) : openPort(connection, named));
    auto line = std::make_unique<PortLine>(std::move(open.port), connection, open.rate);
    if (connection.detectRate) {
        line->findings.push_back({Severity::Note, Rule::RateDetected, compose(tr("The bus runs at %1."), open.rate)});
    }
    return line;
}

} // namespace bw::core
