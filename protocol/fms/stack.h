#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/fms/fdl_user.h"
#include "protocol/fms/relationship.h"

namespace bw::fdl {
class Slave;
}

namespace bw::fms {

/// All that a station is loaded with.
struct Setup {
    lli::Crl crl{};
    Settings settings{};
    Identity identity{};
    std::vector<Directory::Item> objects{};
    lli::Wire wire{};

    bool operator==(const Setup&) const = default;
};

/// LLI and FMS (EN 50170) on top of a master or a slave, which must outlive the stack. It answers requests by itself;
/// use `Client` to send them. fma7::Agent runs the management connections in its CRL.
class Stack {
public:
    struct State {
        lli::Connection::Phase phase{}; ///< A relationship without a connection is always open.
        lli::Counters counters{};
        std::optional<int> partner{}; ///< The partner's address, while connected.

        bool operator==(const State&) const = default;
    };

    Stack(fdl::Master& master, Setup setup);
    Stack(fdl::Slave& slave, BaudRate rate, Setup setup);

    /// The listener must not call into the stack.
    void onIndication(std::function<void(const Indication&)> listener) { vfd_.listener = std::move(listener); }
    void onFault(lli::FaultListener listener) { onFault_ = std::move(listener); }

    const lli::Crl& crl() const { return crl_; }
    /// The objects of the first VFD that has this index, or else of VFD 0.
    Directory& directory(int index = 0);
    Directory& directoryOf(const lli::Entry& entry) { return vfd_.directoryOf(entry); }
    const std::map<int, Directory>& directories() const { return vfd_.directories; }
    const lli::Wire& wire() const { return vfd_.wire; }
    void setStatus(int logical, int physical) {
        std::tie(vfd_.settings.logicalStatus, vfd_.settings.physicalStatus) = std::pair(logical, physical);
    }
    State stateOf(int cref) const;
    /// Null unless the CREF is an FMS connection.
    const lli::Connection* connection(int cref) const;

    /// Look up the user of a CREF. They fail if the CREF is unknown or has another kind of user, or if the station must
    /// wait for the ring.
    Outcome<Relationship*> relationship(int cref);
    Outcome<FdlUser*> fdlUser(int cref);

    void abort(int cref);
    Failure abortForFaultyPdu(int cref) { return relationships_.at(cref).abortForFaultyPdu(); }
    /// Aborts every connection, and lets nothing pass until `enable`.
    void disable(const lli::Abort& abort = abortFor(Reason::Disabled));
    /// Switches to another CRL and keeps the objects. Do not call this or `restart` from the stack's callbacks.
    void enable(lli::Crl crl);
    void restart(Setup setup);
    /// Whether all connections are closed and have nothing left to send.
    bool isQuiet() const;

private:
    Stack(fdl::Responder& responder, fdl::Master* master, Setup setup);

    void tick();
    void initiateNext();
    bool waitsForRing() const;
    template <class User>
    Outcome<User*> find(std::map<int, User>& users, int cref);

    fdl::Responder& responder_;
    fdl::Master* master_;
    lli::FaultListener onFault_ = [](const lli::Fault&) {};
    lli::Crl crl_;
    Vfd vfd_;
    std::optional<lli::Layer> layer_;
    std::map<int, Relationship> relationships_;
    std::map<int, FdlUser> fdlUsers_;
    int lastInitiated_ = 0; ///< The CREF that was last opened automatically.
    int ticksToInitiate_ = 0;
    std::optional<Task<>> clock_;
};

} // namespace bw::fms
