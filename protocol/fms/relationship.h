#pragma once

#include "protocol/fms/vfd.h"
#include "protocol/lli/layer.h"

namespace bw::fms {

/// FMS on one entry of the CRL, as client and as server.
class Relationship final : private lli::ConnectionUser {
public:
    using Phase = lli::Connection::Phase;

    Relationship(const lli::Entry& entry, lli::Layer& layer, Vfd& vfd);

    const lli::Channel& channel() const;
    /// Returns null if the relationship is connectionless.
    const lli::Connection* connection() const { return connection_; }
    bool isOpen() const { return !connection_ || connection_->phase() == Phase::Open; }

    /// Opens the connection. It succeeds at once if the connection is already open.
    Pending<Outcome<>> initiate();
    void abort(const lli::Abort& abort = {});

    /// Sends a confirmed service, and returns the body of the positive answer. The entry must have `features` as a
    /// client.
    Pending<Outcome<Element>> request(Element service, lli::Services features);
    /// Sends an unconfirmed service. It has high priority if that is asked for and the entry allows it.
    Task<Outcome<>> send(Element service, lli::Services features, lli::Priority priority);
    /// Aborts the connection because the body of an answer is malformed, and returns the failure to report.
    Failure abortForFaultyPdu();

    void tick();

private:
    struct Job {
        int service;
        Pending<Outcome<Element>>::Resolver resolve;
    };

    std::variant<Answer, lli::Abort> onCall(ByteView data) override;
    void onAnswer(const Answer& answer, bool ours) override;
    void onRequest(ByteView bytes) override;
    void onResponse(ByteView bytes) override;
    void onIndication(ByteView bytes, lli::Priority priority) override;
    void onAcknowledged(lli::Priority priority) override;
    void onAbort(const lli::Abort& abort) override;
    Bytes refresh() override;

    const lli::Entry& entry() const { return channel().entry(); }
    Directory& directory() const { return vfd_.directoryOf(entry()); }
    Credentials credentials() const;
    std::optional<InitiateError::Code> reasonToRefuse(const InitiateRequest& request) const;
    std::optional<Refusal> reasonToRefuse(lli::Services features, std::size_t size, int room, bool hasRoom) const;
    std::uint8_t invokeIdFor(const Element& service);
    std::expected<Bytes, lli::Abort> answer(const Pdu& request, Indication& indication);
    std::expected<Indication, Reason> indicationIn(ByteView bytes, lli::Priority priority) const;
    void indicate(Indication indication, std::optional<int> from = std::nullopt) const;
    void closed(const Failure& failure);

    lli::Layer& layer_;
    Vfd& vfd_;
    lli::Connection* connection_ = nullptr;
    lli::Datagrams* datagrams_ = nullptr;

    Credentials partner_;
    std::vector<Pending<Outcome<>>::Resolver> opening_;
    std::map<std::uint8_t, Job> jobs_; ///< by invoke ID
    std::map<lli::Priority, std::deque<Pending<Outcome<>>::Resolver>> sent_;
    std::uint8_t invokeId_ = 0;
    std::optional<Pdu> standing_; ///< the Read that a cyclic connection repeats
    int ticksWaited_ = 0;
    bool timedOut_ = false;
};

} // namespace bw::fms
