#pragma once

#include "core/base/result.h"
#include "core/project/compile.h"
#include "protocol/sim/bus.h"

#include <QStringList>

namespace bw::sim {
class DpMaster;
class DpSlave;
} // namespace bw::sim
namespace bw::fdl {
class Slave;
}

namespace bw::core {

/// What to simulate.
struct Scenario {
    Project project;
    QStringList script{}; ///< simulator commands to start with
    bool slavesOnly = false;
    std::optional<int> leftOut{}; ///< the address of the station that somebody else stands in for
};

/// A project's stations on a simulated bus, already running.
class Simulation {
public:
    explicit Simulation(const Scenario& scenario);
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;
    ~Simulation();

    sim::Bus& bus() { return bus_; }
    const fdl::Parameters& parameters() const { return parameters_; }
    bool hasMasters() const { return !masters_.empty(); }
    /// The stations that could not be simulated.
    const Findings& findings() const { return findings_; }

    /// Obeys "unplug N", "plug N", "inputs N BYTES", "diag N BYTES" and "noise RATE". A # starts a comment.
    Result<> command(const QString& line);

private:
    void addSlave(const Station& station, const Compiled& compiled);
    void addMaster(const Station& station, const Project& project, const Compiled& compiled);
    Result<> commandStation(const QString& verb, int address, const QString& rest);

    fdl::Parameters parameters_;
    std::vector<std::unique_ptr<sim::DpSlave>> slaves_;
    std::vector<std::unique_ptr<fdl::Slave>> otherSlaves_;
    std::vector<std::unique_ptr<sim::DpMaster>> masters_;
    sim::Bus bus_;
    Findings findings_;
};

} // namespace bw::core
