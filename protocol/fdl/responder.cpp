#include "protocol/fdl/responder.h"

namespace bw::fdl {
namespace {

Bytes encodeReply(const Frame& request, const Reply& reply, StationType type) {
    const auto function = request.control.function();
    if ((isSda(function) || isSrd(function)) && (reply.status == Status::OK || reply.status == Status::NR)) {
        return encode(Frame::shortAck());
    }
    Frame frame{.destination = request.source,
                .source = request.destination,
                .control = Control::reply(reply.status, type),
                .data = reply.data};
    if (!reply.data.empty()) {
        frame.destinationSap = request.sourceSap;
        frame.sourceSap = request.destinationSap;
    }
    return encode(frame);
}

} // namespace

void Responder::activate(std::optional<Sap> sap, SapService service) {
    counts_[service.service == Service::Srd ? "RSAP_Activate" : "SAP_Activate"].perform();
    const std::pair key(sap, service.service);
    services_.insert_or_assign(key, std::move(service));
}

void Responder::deactivate(std::optional<Sap> sap) {
    counts_["SAP_Deactivate"].perform(
        std::erase_if(services_, [&](const auto& entry) { return entry.first.first == sap; }) > 0);
}

Bytes Responder::answer(const Frame& request, StationType type) {
    if (request.destinationSegment) {
        return {}; // The frame is meant for a bridge to another segment.
    }
    if (!request.expectsReply()) {
        if (isSdn(request.control.function())) {
            deliver(request, Service::Sdn);
        }
        return {};
    }

    const auto count = request.control.frameCount();
    const bool bit = count == FrameCount::Odd || count == FrameCount::First;
    const bool valid = count == FrameCount::Odd || count == FrameCount::Even;
    if (valid && last_ && last_->requester == request.source && last_->frameCountBit == bit) {
        return last_->reply; // a retry: our reply was lost, so the user must not act a second time
    }
    auto reply = encodeReply(request, serve(request), type);
    if (count != FrameCount::Unused) {
        last_ = LastExchange{request.source, bit, reply};
    }
    return reply;
}

Reply Responder::serve(const Frame& request) {
    switch (request.control.function()) {
    case Function::SdaLow:
    case Function::SdaHigh: return deliver(request, Service::Sda);
    case Function::SrdLow:
    case Function::SrdHigh: return deliver(request, Service::Srd);
    case Function::FdlStatus: return {Status::OK};
    case Function::Ident: return identity_ ? Reply::withData(encode(*identity_)) : Reply{Status::NR};
    case Function::LsapStatus: return lsapStatus(request.destinationSap);
    default: return {Status::RS};
    }
}

Reply Responder::deliver(const Frame& request, Service service) {
    const auto found = services_.find({request.destinationSap, service});
    if (found == services_.end() || (found->second.access != kBroadcast && found->second.access != request.source)) {
        return {Status::RS};
    }
    const auto handler = found->second.handler; // a copy, as it may deactivate its own SAP
    Reply reply = handler(request);
    if (service == Service::Srd && !reply.data.empty()) {
        counts_["Reply_Update"].perform();
    }
    return reply;
}

Reply Responder::lsapStatus(std::optional<Sap> sap) const {
    const auto status = statusOf(sap);
    return status ? Reply::withData(encode(*status)) : Reply{Status::RS};
}

std::optional<LsapStatus> Responder::statusOf(std::optional<Sap> sap) const {
    LsapStatus status;
    bool active = false;
    for (std::size_t index = 0; index < kServices.size(); ++index) {
        if (const auto found = services_.find({sap, kServices[index]}); found != services_.end()) {
            active = true;
            status.access = found->second.access;
            status.roles[index] = Role::Responder;
        }
    }
    return active ? std::optional(status) : std::nullopt;
}

} // namespace bw::fdl
