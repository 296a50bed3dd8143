// Opening and closing, and the client. The server is in server.cpp.

#include "protocol/fms/relationship.h"

#include <algorithm>

namespace bw::fms {
namespace {

using lli::Priority;

std::optional<Element> initiateBody(const lli::Wire& wire, ByteView bytes, int service) {
    const auto pdu = decodePdu(bytes, wire);
    return pdu && pdu->kind == PduClass::Initiate && pdu->service.tag == service ? std::optional(pdu->service)
                                                                                 : std::nullopt;
}

Bytes initiatePdu(const lli::Wire& wire, Element body) {
    return encode(Pdu{.kind = PduClass::Initiate, .service = std::move(body)}, wire);
}

} // namespace

Relationship::Relationship(const lli::Entry& entry, lli::Layer& layer, Vfd& vfd) : layer_(layer), vfd_(vfd) {
    if (entry.isConnection()) {
        connection_ = &layer.add(entry, *this);
        return;
    }
    // There is no connection to abort, so what is faulty is dropped.
    datagrams_ = &layer.add(entry, [this](lli::Endpoint from, ByteView bytes, Priority priority) {
        if (const auto indication = indicationIn(bytes, priority); indication && !vfd_.disabled) {
            indicate(*indication, from.address);
        }
    });
}

const lli::Channel& Relationship::channel() const {
    return connection_ ? static_cast<const lli::Channel&>(*connection_) : *datagrams_;
}

Credentials Relationship::credentials() const {
    return {.profile = entry().profile.value_or(0),
            .protection = directory().isProtected(),
            .password = entry().password.value_or(vfd_.settings.password),
            .groups = entry().accessGroups.value_or(vfd_.settings.accessGroups)};
}

void Relationship::indicate(Indication indication, std::optional<int> from) const {
    indication.cref = entry().cref;
    indication.partner = from ? *from : connection_->partner().address;
    vfd_.listener(indication);
}

Pending<Outcome<>> Relationship::initiate() {
    Pending<Outcome<>> opened;
    if (isOpen()) {
        opened.resolver()({});
        return opened;
    }
    opening_.push_back(opened.resolver());
    if (layer_.isSapBusy(*connection_)) {
        closed(lli::Abort::of(lli::Reason::SapInUse));
    } else if (connection_->phase() != Phase::Opening) {
        connection_->associate(initiatePdu(vfd_.wire, encode(InitiateRequest{credentials(), Context::of(entry())})));
    }
    return opened;
}

std::optional<InitiateError::Code> Relationship::reasonToRefuse(const InitiateRequest& request) const {
    const Credentials& caller = request.credentials;
    const int profile = credentials().profile;
    if (!request.context.sizesFit(Context::of(entry()))) {
        return InitiateError::PduSize;
    }
    if (!request.context.servicesFit(Context::of(entry()))) {
        return InitiateError::Feature;
    }
    if (caller.password != 0 && directory().isProtected() &&
        std::ranges::count(vfd_.passwordsInUse, caller.password, &std::pair<const int, int>::second) > 0) {
        return InitiateError::Password;
    }
    if (profile != 0 && caller.profile != 0 && caller.profile != profile) {
        return InitiateError::Profile;
    }
    return std::nullopt;
}

auto Relationship::onCall(ByteView data) -> std::variant<Answer, lli::Abort> {
    const auto body = initiateBody(vfd_.wire, data, tag::InitiateRequest);
    const auto request = body ? decodeInitiateRequest(*body) : std::nullopt;
    if (!request || vfd_.disabled) {
        return abortFor(request ? Reason::Disabled : Reason::FaultyPdu);
    }
    if (const auto code = reasonToRefuse(*request)) {
        return Answer{false, initiatePdu(vfd_.wire, encode(InitiateError{*code, Context::of(entry())}))};
    }
    partner_ = request->credentials;
    vfd_.passwordsInUse[entry().cref] = partner_.password;
    return Answer{true, initiatePdu(vfd_.wire, encode(credentials()))};
}

void Relationship::onAnswer(const Answer& answer, bool ours) {
    const auto body =
        initiateBody(vfd_.wire, answer.data, answer.accepted ? tag::InitiateResponse : tag::InitiateError);
    if (!answer.accepted) {
        const auto error = body ? decodeInitiateError(*body) : std::nullopt;
        closed(error ? Failure(InitiateError{error->code, error->context, ours}) : abortFor(Reason::FaultyPdu));
        return;
    }
    const auto theirs = body ? decodeInitiateResponse(*body) : std::nullopt;
    if (!theirs) {
        abortForFaultyPdu();
        return;
    }
    partner_ = ours ? partner_ : *theirs;
    indicate({Indication::Kind::Opened});
    for (const auto& resolve : std::exchange(opening_, {})) {
        resolve({});
    }
}

void Relationship::abort(const lli::Abort& abort) {
    if (connection_) {
        connection_->abort(abort);
    }
}

Failure Relationship::abortForFaultyPdu() {
    connection_->abort(abortFor(Reason::FaultyPdu));
    return abortFor(Reason::FaultyPdu);
}

void Relationship::onAbort(const lli::Abort& abort) {
    closed(std::exchange(timedOut_, false) ? Failure(JobTimeout{}) : abort);
}

void Relationship::closed(const Failure& failure) {
    standing_.reset();
    vfd_.passwordsInUse.erase(entry().cref);
    // All waiters are taken out first, because any of them may reopen the connection at once.
    const auto opening = std::exchange(opening_, {});
    const auto jobs = std::exchange(jobs_, {});
    const auto sent = std::exchange(sent_, {});
    indicate({.kind = Indication::Kind::Closed, .failure = failure});
    for (const auto& resolve : opening) {
        resolve(std::unexpected(failure));
    }
    for (const auto& [invokeId, job] : jobs) {
        job.resolve(std::unexpected(failure));
    }
    for (const auto& [priority, resolvers] : sent) {
        for (const auto& resolve : resolvers) {
            resolve(std::unexpected(failure));
        }
    }
}

void Relationship::tick() {
    const int limit = lli::ticksOf(entry().jobTimerMs);
    ticksWaited_ = jobs_.empty() || limit == 0 ? 0 : ticksWaited_ + 1;
    if (ticksWaited_ > limit) {
        timedOut_ = true;
        abort();
    }
}

std::optional<Refusal> Relationship::reasonToRefuse(lli::Services features, std::size_t size, int room,
                                                    bool hasRoom) const {
    if ((features & ~entry().client) != 0) {
        return Refusal::NotAClientService;
    }
    if (!isOpen()) {
        return Refusal::Closed;
    }
    if (std::cmp_greater(size, room)) {
        return Refusal::TooLong;
    }
    return hasRoom ? std::nullopt : std::optional(Refusal::TooManyServices);
}

std::uint8_t Relationship::invokeIdFor(const Element& service) {
    // The same ID asks a cyclic connection for the latest answer to its standing Read.
    if (standing_ && standing_->service == service) {
        return standing_->invokeId;
    }
    do {
        ++invokeId_;
    } while (jobs_.contains(invokeId_));
    return invokeId_;
}

Pending<Outcome<Element>> Relationship::request(Element service, lli::Services features) {
    Pending<Outcome<Element>> answer;
    const bool cyclic = isCyclic(entry().type);
    const bool carried = connection_ && (!cyclic || (features & (Reading | Writing)) != 0);
    const Pdu pdu{PduClass::Request, invokeIdFor(service), std::move(service)};
    const Bytes bytes = encode(pdu, vfd_.wire);
    if (const auto refusal =
            carried ? reasonToRefuse(features, bytes.size(), entry().pduSend, connection_->hasRoomForRequest())
                    : Refusal::NotAClientService) {
        answer.resolver()(std::unexpected(*refusal));
        return answer;
    }
    standing_ = cyclic && (features & Reading) != 0 ? std::optional(pdu) : std::nullopt;
    jobs_.emplace(pdu.invokeId, Job{pdu.service.tag, answer.resolver()});
    ticksWaited_ = 0;
    connection_->request(bytes);
    return answer;
}

void Relationship::onResponse(ByteView bytes) {
    const auto pdu = decodePdu(bytes, vfd_.wire);
    const auto error = pdu && pdu->kind == PduClass::Error ? decodeServiceError(pdu->service) : std::nullopt;
    const auto reject = pdu && pdu->kind == PduClass::Reject ? decodeReject(pdu->service) : std::nullopt;
    if (!pdu || (pdu->kind != PduClass::Response && !error && !reject)) {
        abortForFaultyPdu();
        return;
    }
    const auto job = jobs_.find(reject ? reject->invokeId : pdu->invokeId);
    std::optional<Reason> fault;
    if (job == jobs_.end()) {
        fault = Reason::ResponseInvokeId;
    } else if (std::ssize(bytes) > entry().pduReceive) {
        fault = Reason::PduSize;
    } else if (reject && reject->code != Reject::Other && reject->code != Reject::PduSize) {
        fault = Reason::FaultyPdu;
    } else if (!reject && pdu->service.tag != job->second.service) {
        fault = Reason::WrongService;
    }
    if (fault) {
        connection_->abort(abortFor(*fault));
        return;
    }
    const auto resolve = jobs_.extract(job).mapped().resolve;
    if (reject) {
        resolve(std::unexpected(reject->code == Reject::PduSize ? Refusal::TooLong : Refusal::Rejected));
    } else {
        resolve(error ? Outcome<Element>(std::unexpected(*error)) : pdu->service);
    }
}

Task<Outcome<>> Relationship::send(Element service, lli::Services features, Priority priority) {
    const Bytes bytes = encode(Pdu{.kind = PduClass::Unconfirmed, .service = std::move(service)}, vfd_.wire);
    if (std::ssize(bytes) > entry().pduSendHigh) {
        priority = Priority::Low;
    }
    const int room = priority == Priority::High ? entry().pduSendHigh : entry().pduSend;
    if (!connection_ && !(channel().isUsable() && channel().calls())) {
        co_return std::unexpected(Refusal::NotAClientService);
    }
    if (const auto refusal =
            reasonToRefuse(features, bytes.size(), room, !connection_ || connection_->hasRoomToSend())) {
        co_return std::unexpected(*refusal);
    }
    if (!connection_) {
        auto cycle = datagrams_->send(bytes, priority);
        const fdl::Confirmation confirmation = co_await cycle;
        co_return confirmation.status == fdl::Status::OK ? Outcome<>()
                                                         : std::unexpected(refusalFor(confirmation.status));
    }
    Pending<Outcome<>> arrived;
    sent_[priority].push_back(arrived.resolver());
    connection_->send(bytes, priority);
    co_return co_await arrived;
}

void Relationship::onAcknowledged(Priority priority) {
    auto& waiting = sent_[priority];
    if (waiting.empty()) {
        connection_->abort(lli::Abort::of(lli::Reason::Priority));
        return;
    }
    const auto resolve = waiting.front();
    waiting.pop_front();
    resolve({});
}

} // namespace bw::fms
