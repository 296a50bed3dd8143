#pragma once

#include "core/online/line.h"
#include "protocol/capture/tap.h"
#include "protocol/dp/client.h"
#include "protocol/fdl/live_list.h"
#include "protocol/lli/pdu.h"

namespace bw::fms {
class Stack;
}
namespace bw::fma7 {
class Agent;
}

namespace bw::core {

class OwnMaster;

/// Our master on an open line. It lives on the session's thread, and only listens until a procedure enters the ring.
class Link {
public:
    Link(Connection connection, std::unique_ptr<Line> line, std::function<void(const Finding&)> onEvent);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link();

    Result<> turn(bool hurry) { return line_->turn(tap_, hurry); }

    fdl::Master& master() { return master_; }
    /// Our master as the line sees it.
    capture::Tap& tap() { return tap_; }
    Line& line() { return *line_; }
    /// What the adapter needs; zero on a simulated bus.
    BitTime neededSlotTime() const { return line_->manners.neededSlotTime; }
    std::chrono::milliseconds timeSince(BitTime moment) const;
    /// To the session's listener.
    void announce(const Finding& event) const { onEvent_(event); }
    Address address() const { return master_.address(); }
    dp::Client client() { return dp::Client(master_); }
    const Project* project() const { return connection_.plan(); }
    const Station* planned(Address address) const { return project() ? project()->at(address.value()) : nullptr; }
    void setProject(Project project) { connection_.project = std::move(project); }

    /// All of our station above layer 2. Until it is given a CRL, it has no SAP and nobody can manage it.
    fma7::Agent& agent() { return *agent_; }
    /// Management does one thing at a time. It is the holder's turn until it lets go; null if it was stopped first.
    Task<std::shared_ptr<void>> awaitTurnToManage(std::stop_token stop);

    /// Our own FMS station, while one is running: see core/online/fms_serving.h.
    std::shared_ptr<fms::Stack> fms() const { return fms_.lock(); }
    void setFms(const std::shared_ptr<fms::Stack>& stack) { fms_ = stack; }

    /// Our own class-1 master, while it is running: see core/dp/run.h.
    std::shared_ptr<OwnMaster> ownMaster() const { return ownMaster_.lock(); }
    void setOwnMaster(const std::shared_ptr<OwnMaster>& master) { ownMaster_ = master; }

    /// A trial exchange holds this for as long as it runs a slave.
    std::shared_ptr<void> beginTrial() const { return trials_; }
    bool hasTrials() const { return trials_.use_count() > 1; }

    /// Waits until we may send, by the rules for a live bus.
    Task<Result<Done>> enter(std::stop_token stop);
    /// Lets bus time pass, unless it is stopped first.
    Task<> wait(std::chrono::microseconds time, std::stop_token stop = {});

    /// Why a procedure has ended early: it was stopped, or we are out of the ring.
    std::unexpected<Error> interruption() const;
    std::unexpected<Error> explain(const dp::Failure& failure) const;

    bool answersLate(Address station) const { return late_.test(station.value()); }

private:
    void tell(const fdl::RingEvent& event);
    void tell(const lli::Fault& fault);

    Connection connection_;
    std::unique_ptr<Line> line_;
    fdl::Master master_;
    capture::Tap tap_{master_};
    std::function<void(const Finding&)> onEvent_;
    std::unique_ptr<fma7::Agent> agent_;
    std::weak_ptr<void> managing_;
    std::map<int, BitTime> lastFaults_; ///< by CREF
    std::bitset<Address::kCount> late_;
    std::weak_ptr<fms::Stack> fms_;
    std::weak_ptr<OwnMaster> ownMaster_;
    std::shared_ptr<void> trials_ = std::make_shared<Done>();
    int waitingToEnter_ = 0;
};

/// What a procedure works with.
struct Online {
    Link& link;
    std::stop_token stop{};
    fdl::Progress progress{};
};

/// Something to do on a bus, for the window and the command line alike.
template <class T>
using Procedure = std::function<Task<Result<T>>(Online)>;

/// Gives a simulated bus one of the commands of core::Simulation.
Task<Result<Done>> commandSimulator(Online online, QString line);

} // namespace bw::core
