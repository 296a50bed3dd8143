#pragma once

#include "protocol/lli/connection.h"
#include "protocol/lli/datagrams.h"

namespace bw::lli {

/// The LLI of one station: it owns the SAPs, hands each frame to its channel, and goes through the poll list.
class Layer {
public:
    /// `master` is null on a passive station.
    Layer(
        fdl::Responder& responder, fdl::Master* master, int setupTimeMs, const Wire& wire,
        FaultListener onFault = [](const Fault&) {});
    Layer(const Layer&) = delete;
    Layer& operator=(const Layer&) = delete;
    ~Layer();

    /// The channel lives as long as the layer.
    Connection& add(const Entry& entry, ConnectionUser& user);
    Datagrams& add(const Entry& entry, Datagrams::Receiver receiver);

    /// Whether another connection is using the SAP that it shares with `connection`.
    bool isSapBusy(const Connection& connection) const;

    const Wire& wire() const { return wire_; }

    /// Advances the timers of all connections. Call it every 10 ms.
    void tick();

private:
    void activate(Channel& channel);
    fdl::Reply deliver(const fdl::Frame& frame, int sap, fdl::Service service);
    Task<> poll();

    fdl::Responder& responder_;
    fdl::Master* master_;
    int setupTicks_;
    Wire wire_;
    FaultListener onFault_;
    std::deque<Connection> connections_;
    std::deque<Datagrams> datagrams_;
    std::multimap<int, Channel*> listeners_; ///< by SAP
    std::vector<Connection*> pollList_;
    std::vector<Task<>> tasks_;
};

} // namespace bw::lli
