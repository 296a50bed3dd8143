#pragma once

#include "protocol/fma7/connection.h"
#include "protocol/fma7/crl_manager.h"
#include "protocol/fma7/variables.h"
#include "protocol/fms/stack.h"

namespace bw::fma7 {

/// An FMA7 Event, reported by layer 2 or by LLI.
using Event = std::variant<fdl::RingEvent, lli::Fault>;

/// The layers of a station above layer 2: FMS, and the FMA7 that manages it. The agent performs the local FMA7
/// services. If CREF 1 is a management connection, it also performs them for remote requesters. The master or slave
/// must outlive it.
class Agent final : private CrlManager::Host {
public:
    Agent(fdl::Master& master, fms::Setup setup);
    Agent(fdl::Slave& slave, BaudRate rate, fms::Setup setup);

    fms::Stack& fms() { return stack_; }
    const CrlManager& crl() const { return crl_; }
    void onEvent(const std::function<void(const Event&)>& listener);

    /// Performs one of the eight services that can be requested locally or remotely.
    Checked<Answer> serve(const Request& request, Origin origin = Origin::Local);
    /// GetLiveList. Returns nothing on a passive station, if it is stopped, or if the master goes offline.
    Task<std::optional<std::vector<fdl::LiveStation>>> liveList(std::stop_token stop = {}, fdl::Progress progress = {});
    /// FMA7 Reset. It acts like switching the station off and on, except that partners are told and the token is passed
    /// on.
    Task<> reset();
    /// Restarts FMS and LLI with another setup. Do not call it from their callbacks.
    void restart(fms::Setup setup);
    /// Restarts them if the table is another.
    void setWire(const lli::Wire& wire);

    /// Creates the requester's end of a management connection, which the caller owns. Returns null while the previous
    /// one still exists, because FMA7 services do not run in parallel.
    std::shared_ptr<Connection> call(const lli::Entry& entry);
    /// Returns the CRL entry for calling a station (EN 50170-7-2, figure 2), on a free SAP. Empty if no SAP is free.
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
