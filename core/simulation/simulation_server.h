#pragma once

#include "core/simulation/simulation.h"
#include "protocol/adapter/bit_clock.h"
#include "protocol/adapter/port.h"
#include "protocol/sim/adapter.h"
#include "protocol/sim/bridge.h"

namespace bw::core {

/// Leaves a master out, and gives the others a slot time that a program on a pty or a socket can meet.
Result<> makeRoomFor(Scenario& scenario, int master);

/// A simulated bus that another program reaches through a pty or a socket. It stays on the thread that opened it.
class SimulationServer {
public:
    /// Serves on `tcpPort` of the loopback interface, or on a pty if no port is given. The other program sees the bus
    /// through an adapter with these habits.
    static Result<std::unique_ptr<SimulationServer>>
    open(const Scenario& scenario, std::optional<std::uint16_t> tcpPort, const sim::AdapterHabits& habits = {});

    SimulationServer(const Scenario& scenario, std::unique_ptr<adapter::Port> port, QString name,
                     const sim::AdapterHabits& habits);

    /// What the other program opens.
    const QString& name() const { return name_; }
    Simulation& simulation() { return simulation_; }

    /// Serves for a few milliseconds at the most.
    Result<> turn();

private:
    Simulation simulation_;
    sim::Bridge bridge_;
    sim::Adapter adapter_;
    adapter::BitClock clock_;
    std::unique_ptr<adapter::Port> port_;
    QString name_;
};

} // namespace bw::core
