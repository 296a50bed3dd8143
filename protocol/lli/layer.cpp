#include "protocol/lli/layer.h"

#include "protocol/fdl/master.h"

#include <algorithm>

namespace bw::lli {

Layer::Layer(fdl::Responder& responder, fdl::Master* master, int setupTimeMs, const Wire& wire, FaultListener onFault)
    : responder_(responder),
      master_(master),
      setupTicks_(ticksOf(setupTimeMs)),
      wire_(wire),
      onFault_(std::move(onFault)) {}

Layer::~Layer() {
    for (const auto& [sap, channel] : listeners_) {
        responder_.deactivate(sapOf(sap));
    }
}

Connection& Layer::add(const Entry& entry, ConnectionUser& user) {
    Connection& connection = connections_.emplace_back(entry, master_, wire_, setupTicks_, user, onFault_);
    activate(connection);
    if (connection.isUsable() && entry.polls(master_ != nullptr)) {
        pollList_.push_back(&connection);
        if (pollList_.size() == 1) {
            tasks_.push_back(poll());
        }
    } else if (connection.isUsable() && entry.isMastersEnd(master_ != nullptr)) {
        tasks_.push_back(connection.keepSending());
    }
    return connection;
}

Datagrams& Layer::add(const Entry& entry, Datagrams::Receiver receiver) {
    Datagrams& channel = datagrams_.emplace_back(entry, master_, wire_, std::move(receiver));
    activate(channel);
    return channel;
}

void Layer::activate(Channel& channel) {
    if (!channel.isUsable()) {
        onFault_({channel.entry().cref, Fault::Code::Activation, channel.entry().remoteAddress});
    } else if (const auto service = channel.service()) {
        const int sap = channel.entry().localSap;
        listeners_.emplace(sap, &channel);
        responder_.activate(sapOf(sap),
                            {*service, [=, this](const fdl::Frame& frame) { return deliver(frame, sap, *service); }});
    }
}

fdl::Reply Layer::deliver(const fdl::Frame& frame, int sap, fdl::Service service) {
    Channel* best = nullptr;
    auto bestClaim = Channel::Claim::None;
    for (auto [at, end] = listeners_.equal_range(sap); at != end; ++at) {
        const auto claim = at->second->claim(Endpoint::sourceOf(frame));
        if (at->second->service() == service && claim > bestClaim) {
            best = at->second;
            bestClaim = claim;
        }
    }
    return best ? best->serve(frame) : fdl::Reply{fdl::Status::RS};
}

bool Layer::isSapBusy(const Connection& connection) const {
    return connection.entry().attribute == Attribute::Initiator &&
           std::ranges::any_of(connections_, [&](const Connection& other) {
               return &other != &connection && other.entry().localSap == connection.entry().localSap &&
                      (other.phase() == Connection::Phase::Open || other.phase() == Connection::Phase::Opening);
           });
}

void Layer::tick() {
    for (Connection& connection : connections_) {
        connection.tick();
    }
}

Task<> Layer::poll() {
    while (true) {
        // Offline there is no token to wait for. The polls then fail, which is what aborts the connections.
        if (master_->presence() == fdl::Master::Presence::Offline) {
            auto pause = master_->sleep(toBitTime(std::chrono::milliseconds(kTickMs), master_->parameters().rate));
            co_await pause;
        } else {
            auto token = master_->nextToken();
            co_await token;
        }
        // An entry that stands in the list several times has its places spread over it.
        for (int pass = 1, passes = 1; pass <= passes; ++pass) {
            for (Connection* connection : pollList_) {
                const int places = isCyclic(connection->entry().type) ? connection->entry().multiplier : 1;
                passes = std::max(passes, places);
                if ((pass == 1 || pass <= places) && connection->wantsPoll()) {
                    co_await connection->exchange();
                }
            }
        }
    }
}

} // namespace bw::lli
