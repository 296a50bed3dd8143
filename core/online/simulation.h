#pragma once

#include "core/base/result.h"
#include "core/project/compile.h"
#include "protocol/base/task.h"
#include "protocol/sim/bus.h"
#include "protocol/sim/metronome.h"

#include <QStringList>

#include <list>

namespace bw::sim {
class DpMaster;
class DpSlave;
} // namespace bw::sim
namespace bw::fdl {
class Slave;
}
namespace bw::fma7 {
class Agent;
}
namespace bw::fms {
class Stack;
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

    /// Obeys one of `commandList`. A # starts a comment. These are in simulation_commands.cpp.
    Result<> command(const QString& line);
    static QString commandList();

private:
    void addSlave(const Station& station, const Compiled& compiled);
    void addMaster(const Station& station, const Project& project, const Compiled& compiled);
    template <class... Link>
    void addFms(const Station& station, Link&... link);

    Result<> plug(int address, bool plugged);
    Result<> commandDp(const QString& verb, int address, const QString& rest);
    Result<> setObject(const QString& verb, fms::Stack& stack, const QString& rest);
    Result<> sendFms(const QString& verb, fms::Stack& stack, const QString& rest);
    Result<> repeat(const QString& rest);

    fdl::Parameters parameters_;
    std::vector<std::unique_ptr<sim::DpSlave>> slaves_;
    std::map<const sim::DpSlave*, Station> makes_; ///< what each is made of
    std::vector<std::unique_ptr<fdl::Slave>> otherSlaves_;
    std::vector<std::unique_ptr<sim::DpMaster>> masters_;
    std::map<int, std::unique_ptr<fma7::Agent>> agents_; ///< by address
    std::list<Task<>> sending_;
    std::uint8_t eventNumber_ = 0;
    std::minstd_rand random_;
    sim::Metronome metronome_;
    sim::Bus bus_;
    Findings findings_;
};

} // namespace bw::core
