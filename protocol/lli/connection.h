#pragma once

#include "protocol/lli/channel.h"

#include <variant>

namespace bw::lli {

/// The callbacks from LLI to the layer above. Each is the connection's last action, so it may call into the connection.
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

    /// Called when the partner wants to open the connection. Returns the answer or an abort. This callback must not
    /// call into the connection.
    virtual std::variant<Answer, Abort> onCall(ByteView data) = 0;
    /// Called with the partner's answer to our call, or with our own answer (`ours`) once that is being sent.
    virtual void onAnswer(const Answer& answer, bool ours) = 0;
    virtual void onRequest(ByteView pdu) = 0;
    virtual void onResponse(ByteView pdu) = 0;
    virtual void onIndication(ByteView pdu, Priority priority) = 0;
    /// Called when the partner has acknowledged the oldest PDU that was sent with this priority.
    virtual void onAcknowledged(Priority priority) = 0;
    virtual void onAbort(const Abort& abort) = 0;
    /// Called on the slave of a cyclic connection. Returns the current answer to the standing request, if there is one.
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
/// aborts the connection. A short acknowledgement has no address, so another station's late one can confirm a PDU that
/// never arrived; only the user's job timer notices that. What it does on receiving is in connection_receive.cpp.
class Connection final : public Channel {
public:
    using Phase = lli::Phase;

    Connection(Entry entry, fdl::Master* master, const Wire& wire, int setupTicks, ConnectionUser& user,
               FaultListener onFault);

    Phase phase() const;
    Counters counters() const;
    /// Returns the current partner, or the last one if the connection is closed.
    Endpoint partner() const { return partner_; }

    /// Starts to open the connection. Call it only while the connection is closed or closing.
    void associate(ByteView data);
    /// Aborts the connection. It tells the partner first, and then the user.
    void abort(const Abort& abort);

    /// Call these three only while the connection is open. Check `hasRoomForRequest` before `request`, and
    /// `hasRoomToSend` before `send`.
    void request(ByteView pdu);
    void send(ByteView pdu, Priority priority);
    void respond(ByteView pdu);
    bool hasRoomForRequest() const;
    bool hasRoomToSend() const;

    /// Advances the timers. Call it every 10 ms.
    void tick();

    /// On a master: whether its entry in the poll list is enabled.
    bool wantsPoll() const;
    /// Runs one message cycle, which carries the next PDU if there is one. Only one may run at a time.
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
        // The remaining members are for the master of a cyclic connection.
        Bytes job{}; ///< the standing request
        Bytes formerJob{};
        Bytes image{}; ///< The last answer to the standing request.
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

    void receive(Endpoint from, const std::optional<Pdu>& pdu, Priority priority);
    void onCall(Endpoint from, ByteView body);
    void receiveOpening(Header header, ByteView body);
    std::optional<Reason> reasonToRefuse(Header header, Priority priority) const;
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
