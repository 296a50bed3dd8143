#pragma once

#include "protocol/lli/channel.h"

#include <variant>

namespace bw::lli {

/// What LLI tells the layer above. Each call is the last thing that the connection does, so the user may call back.
class ConnectionUser {
public:
    struct Answer {
        bool accepted = false;
        Bytes data{};
    };

    ConnectionUser() = default;
    ConnectionUser(const ConnectionUser&) = delete;
    ConnectionUser& operator=(const ConnectionUser&) = delete;
    virtual ~ConnectionUser() = default;

    /// The partner wants to open. Gives the answer, or else the abort; it must not call back.
    virtual std::variant<Answer, Abort> onCall(ByteView data) = 0;
    /// The answer to our call, or to the partner's once it is on its way.
    virtual void onAnswer(const Answer& answer, bool ours) = 0;
    virtual void onRequest(ByteView pdu) = 0;
    virtual void onResponse(ByteView pdu) = 0;
    virtual void onIndication(ByteView pdu, Priority priority) = 0;
    /// The oldest that was sent with this priority has arrived.
    virtual void onAcknowledged(Priority priority) = 0;
    virtual void onAbort(const Abort& abort) = 0;
    /// On the slave of a cyclic connection: the present answer to the standing request, if it has one.
    virtual Bytes refresh() = 0;
};

/// The services that are under way, as in the dynamic part of an entry.
struct Counters {
    int scc = 0;
    int rcc = 0;
    int sac = 0;
    int rac = 0;

    bool operator==(const Counters&) const = default;
};

/// A connection of any of the five types, at either end.
///
/// Between masters each PDU goes by SDA. Otherwise the master sends and polls by SRD, and the slave answers with what
/// it had ready. It is layer 2's frame count bit that keeps a PDU from arriving twice; one that layer 2 gives up on
/// aborts the connection, so none is lost in silence. What it does on receiving is in connection_receive.cpp.
class Connection final : public Channel {
public:
    using Phase = lli::Phase;

    Connection(Entry entry, fdl::Master* master, int setupTicks, ConnectionUser& user, FaultListener onFault);

    Phase phase() const;
    Counters counters() const;
    /// Whom it is connected to, or was last.
    Endpoint partner() const { return partner_; }

    /// Only while it is closed or closing.
    void associate(ByteView data);
    /// Tells the partner, and then the user.
    void abort(const Abort& abort);

    /// Each of these only while it is open. The first two need room.
    void request(ByteView pdu);
    void send(ByteView pdu, Priority priority);
    void respond(ByteView pdu);
    bool hasRoomForRequest() const;
    bool hasRoomToSend() const;

    /// Every 10 ms.
    void tick();

    /// On a master: whether its entry in the poll list is enabled.
    bool wantsPoll() const;
    /// One message cycle, with the next PDU if there is one. One at a time.
    Task<> exchange();
    /// Between masters, calls `exchange` whenever there is something to send, and never ends.
    Task<> keepSending();

    std::optional<fdl::Service> service() const override;
    Claim claim(Endpoint from) const override;
    fdl::Reply serve(const fdl::Frame& frame) override;

private:
    struct Closed {};
    struct Associating {};
    struct Open {
        Counters counters{};
        int sinceSent = 0; ///< in ticks
        int sinceHeard = 0;
        // The master of a cyclic connection:
        Bytes job{}; ///< the standing request
        Bytes formerJob{};
        Bytes image{}; ///< the last answer to it
    };

    struct Outgoing {
        Header header;
        Bytes body{};
        Priority priority = Priority::Low;
        Endpoint to{};
        int association = 0;
    };

    Open* open() { return std::get_if<Open>(&state_); }
    bool isSlave() const { return !master(); }
    void enter(std::variant<Closed, Associating, Open> state);
    void close(const Abort& abort);
    void post(Header header, ByteView body = {}, Priority priority = Priority::Low);
    std::optional<Outgoing> takeOutgoing();
    void supervise(Open& open);
    void report(Fault::Code code, int detail = 0) const { onFault_({entry().cref, code, partner_.address, detail}); }

    void receive(Endpoint from, ByteView pdu, Priority priority);
    void onCall(Endpoint from, ByteView body);
    void receiveOpening(Header header, ByteView body);
    std::optional<Reason> objectionTo(Header header, Priority priority) const;
    void receiveOpen(Header header, ByteView body, Priority priority);
    void onResponse(ByteView pdu);
    void answerFromImage();

    ConnectionUser& user_;
    FaultListener onFault_;
    int setupTicks_;
    std::variant<Closed, Associating, Open> state_;
    int ticksInState_ = 0;
    int association_ = 0; ///< counts the changes of state, so that a late confirmation is known as such
    Endpoint partner_;
    std::deque<Outgoing> outbox_;
    bool exchanging_ = false;
    std::optional<Pending<>::Resolver> sender_; ///< wakes `keepSending`
};

} // namespace bw::lli
