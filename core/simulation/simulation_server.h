#pragma once

#include "core/simulation/simulation.h"
#include "protocol/adapter/bit_clock.h"
#include "protocol/adapter/port.h"
#include "protocol/sim/bridge.h"

namespace bw::core {

/// Leaves a master out, and gives the others a slot time that a program on a pty or a socket can meet.
Result<> makeRoomFor(Scenario& scenario, int master);

/// A simulated bus that another program reaches through a pty or a socket. It stays on the thread that opened it.
class SimulationServer {
public:
    /// Serves on `tcpPort` of the loopback interface, or on a pty if no port is given.
    static Result<std::unique_ptr<SimulationServer>> open(const Scenario& scenario,
                                                          std::optional<std::uint16_t> tcpPort);

    SimulationServer(const Scenario& scenario, std::unique_ptr<adapter::Port> port, QString name);

    /// What the other program opens.
    const QString& name() const { return name_; }
    Simulation& simulation() { return simulation_; }

    /// Serves for a few milliseconds at the most.
    Result<> turn();

private:
    Simulation simulation_;
    sim::Bridge bridge_;
    adapter::BitClock clock_;
    std::unique_ptr<adapter::Port> port_;
    QString name_;
};

} // namespace bw::core
