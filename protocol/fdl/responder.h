#pragma once

#include "protocol/fdl/counters.h"
#include "protocol/fdl/management.h"

#include <functional>
#include <map>

namespace bw::fdl {

/// What the user of a SAP returns. OK, and NR to an SRD, go out as the short acknowledgement.
struct Reply {
    Status status = Status::NR;
    Bytes data{};

    static Reply withData(Bytes data, Status status = Status::DL) {
        return {data.empty() ? Status::NR : status, std::move(data)};
    }
};

struct SapService {
    Service service = Service::Srd;
    std::function<Reply(const Frame& request)> handler;
    Address access = kBroadcast; ///< the one station that may use it, or all
};

/// The answering half of a station, master or slave: its SAPs, and its memory of the last reply.
class Responder {
public:
    void setIdentity(Identity identity) { identity_ = std::move(identity); }
    Identity identity() const { return identity_.value_or(Identity()); }

    /// A SAP may offer several services. A handler may activate and deactivate SAPs, its own too.
    void activate(std::optional<Sap> sap, SapService service);
    void deactivate(std::optional<Sap> sap);

    /// Returns the LSAP status of a SAP, or nothing if it is not active.
    std::optional<LsapStatus> statusOf(std::optional<Sap> sap) const;

    /// Of the services that manage SAPs and their reply buffers.
    const std::map<std::string_view, ServiceCount>& counts() const { return counts_; }

    /// Forgets the last reply, as after a loss of power.
    void restart() { last_.reset(); }

    /// Serves a request to this station or to all, and returns the telegram to send back, if any.
    Bytes answer(const Frame& request, StationType type);

private:
    Reply serve(const Frame& request);
    Reply deliver(const Frame& request, Service service);
    Reply lsapStatus(std::optional<Sap> sap) const;

    struct LastExchange {
        Address requester;
        bool frameCountBit;
        Bytes reply;
    };

    std::map<std::pair<std::optional<Sap>, Service>, SapService> services_;
    std::map<std::string_view, ServiceCount> counts_;
    std::optional<Identity> identity_;
    std::optional<LastExchange> last_;
};

} // namespace bw::fdl
