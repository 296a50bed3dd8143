#pragma once

#include "protocol/fma7/connection.h"
#include "protocol/fma7/crl_manager.h"
#include "protocol/fma7/variables.h"
#include "protocol/fms/stack.h"

namespace bw::fma7 {

/// FMA7 Event: what layer 2 or LLI has to tell.
using Event = std::variant<fdl::RingEvent, lli::Fault>;

/// All of a station above layer 2: FMS, and the FMA7 that manages it. It performs the local services, and if CREF 1 is
/// a management connection, it performs them for requesters too. The master or slave must outlive it.
class Agent final : private CrlManager::Host {
public:
    Agent(fdl::Master& master, fms::Setup setup);
    Agent(fdl::Slave& slave, BaudRate rate, fms::Setup setup);

    fms::Stack& fms() { return stack_; }
    const CrlManager& crl() const { return crl_; }
    void onEvent(const std::function<void(const Event&)>& listener);

    /// The eight services that can be local or remote.
    Checked<Answer> serve(const Request& request, Origin origin = Origin::Local);
    /// GetLiveList. Empty on a passive station, which cannot ask, and as `fdl::readLiveList` is.
    Task<std::optional<std::vector<fdl::LiveStation>>> liveList(std::stop_token stop = {}, fdl::Progress progress = {});
    /// FMA7 Reset: as if it were switched off and on, except that partners are told and the token is passed on.
    Task<> reset();
    /// Gives FMS and LLI another setup to start with, and starts them. Not from within their callbacks.
    void restart(fms::Setup setup);

    /// A requester's end, which lives as long as its holder keeps it. Null while the one before does, as FMA7
    /// services do not run in parallel.
    std::shared_ptr<Connection> call(const lli::Entry& entry);
    /// The entry that figure 2 prescribes for calling a station, on a SAP that is free. Empty if there is none.
    std::optional<lli::Entry> entryFor(Address station, lli::Type type) const;

private:
    void disable() override;
    void enable(const lli::Crl& crl) override;
    bool isManagementOpen() const override;
    Dynamic dynamicOf(const lli::Entry& entry) const override;

    void start();
    void activateManagement(const lli::Crl& crl);
    Checked<Answer> lsapStatus(int sap) const;
    Checked<Answer> ident(Instance instance) const;
    void tick();

    fdl::Responder& responder_;
    fdl::Master* master_ = nullptr;
    fms::Setup setup_;
    Variables variables_;
    CrlManager crl_;
    fms::Stack stack_;
    std::optional<Connection> management_;
    std::weak_ptr<Connection> caller_;
    Task<> clock_;
};

} // namespace bw::fma7
