#include "protocol/sim/dpv1_server.h"

#include <algorithm>

namespace bw::sim {
namespace {

using namespace dpv1;

Record answerTo(const Record& request, ByteView content) {
    if (request.function == Function::Write) {
        return {request.function, request.place, request.length};
    }
    const auto length = static_cast<std::uint8_t>(std::min<std::size_t>(request.length, content.size()));
    return {request.function, request.place, length, toBytes(content.first(length))};
}

} // namespace

Dpv1Server::Dpv1Server(fdl::Slave& link, BaudRate rate, std::map<std::uint8_t, Identification> devices,
                       const RecordProfile& profile)
    : link_(link), rate_(rate), profile_(profile), devices_(std::move(devices)) {
    if (profile_.class2) {
        link_.responder().activate(kResourceManager,
                                   {fdl::Service::Srd, std::bind_front(&Dpv1Server::onInitiate, this)});
    }
}

void Dpv1Server::open(Sap sap, Connection connection) {
    link_.responder().activate(
        sap, {fdl::Service::Srd, std::bind_front(&Dpv1Server::onRequest, this, sap), connection.master});
    connections_.insert_or_assign(sap, std::move(connection));
}

void Dpv1Server::close(Sap sap) {
    if (connections_.erase(sap) > 0) {
        link_.responder().deactivate(sap);
    }
}

void Dpv1Server::setOwner(std::optional<Address> owner) {
    close(kClass1Sap);
    if (owner) {
        open(kClass1Sap, {*owner});
    }
}

void Dpv1Server::restart() {
    while (!connections_.empty()) {
        close(connections_.begin()->first);
    }
}

bool Dpv1Server::setRecord(Place place, Bytes data) {
    const bool fits = devices_.contains(place.slot) && place.index != kCallIndex && data.size() <= kLongestRecord;
    if (fits) {
        records_[place] = std::move(data);
    }
    return fits;
}

fdl::Reply Dpv1Server::onInitiate(const fdl::Frame& request) {
    const auto pdu = decode(request.data, From::Master);
    const auto* initiate = pdu ? std::get_if<Initiate>(&*pdu) : nullptr;
    if (!initiate) {
        return {};
    }
    // As a common slave chip does, it raises a timeout that is too short for the rate.
    const Timeout timeout = std::max(initiate->timeout, Timeout(rate_ >= BaudRate::M1_5 ? 100 : 400));
    const Limits& limits = *profile_.class2;
    const Bytes answer = profile_.insistsOnTimeout && timeout < limits.responseTime
                             ? encode(Abort{0, Abort::kTimeoutTooShort, limits.responseTime})
                             : encode(Initiated{static_cast<std::uint8_t>(limits.longestData)});
    for (int number = 1; number <= profile_.connections; ++number) {
        const Sap sap(kResourceManager.value() - number);
        const auto used = connections_.find(sap);
        if (used == connections_.end() ? !link_.responder().statusOf(sap) : hasExpired(used->second)) {
            open(sap, {request.source, toBitTime(timeout, rate_), link_.now(), answer});
            return fdl::Reply::withData(encode(Resource{sap.value(), timeout}));
        }
    }
    return {fdl::Status::RS};
}

fdl::Reply Dpv1Server::onRequest(Sap sap, const fdl::Frame& request) {
    Connection& connection = connections_.at(sap);
    if (hasExpired(connection)) {
        close(sap);
        return {fdl::Status::RS};
    }
    connection.lastHeard = link_.now();
    const bool isBusy = link_.now() < connection.answerReady;
    if (isBusy && sap == kClass1Sap && !request.data.empty()) {
        return {fdl::Status::RR};
    }
    // The loaded answer goes to the next SRD, even to one that carries a new request.
    Bytes loaded = isBusy ? Bytes() : std::exchange(connection.answer, {});
    if (!loaded.empty() && loaded.front() == static_cast<std::uint8_t>(Function::Abort)) {
        close(sap);
    } else if (!request.data.empty()) {
        takeRequest(sap, decode(request.data, From::Master).value_or(Refusal()));
    }
    return fdl::Reply::withData(std::move(loaded));
}

void Dpv1Server::takeRequest(Sap sap, const Pdu& pdu) {
    Connection& connection = connections_.at(sap);
    const bool isClass1 = sap == kClass1Sap;
    const bool wasBusy = link_.now() < std::exchange(connection.answerReady, {});
    const auto* alarm = std::get_if<AlarmAck>(&pdu);
    if (!isClass1 && std::holds_alternative<Abort>(pdu)) {
        close(sap);
    } else if (wasBusy) {
        connection.answer = encode(Abort{0, Abort::kOutOfSequence});
    } else if (const auto* record = std::get_if<Record>(&pdu)) {
        takeJob(connection, *record, isClass1 ? profile_.class1 : profile_.class2);
    } else if (!isClass1) {
        connection.answer = encode(std::holds_alternative<Idle>(pdu) ? pdu : Abort{0, Abort::kBadRequest});
    } else if (!alarm) {
        connection.answer = encode(Refusal{Function::AlarmAck, Refusal::kStateConflict});
    } else if (onAlarmAck(*alarm)) {
        connection.answer = encode(pdu);
    }
}

void Dpv1Server::takeJob(Connection& connection, const Record& request, const std::optional<Limits>& limits) {
    if (!limits || request.length > limits->longestData) {
        connection.answer = encode(Refusal{request.function, limits ? Refusal::kInvalidRange : Refusal::kUnsupported});
        return;
    }
    const BitTime time = toBitTime(limits->responseTime, rate_) * (isSlow_ ? 90 : 1) / 100;
    connection.answer =
        time > connection.timeout ? encode(Abort{0, Abort::kTimedOut}) : encode(serve(connection, request));
    connection.answerReady = link_.now() + std::min(time, connection.timeout);
}

Pdu Dpv1Server::serve(Connection& connection, const Record& request) {
    const auto refuse = [&](std::uint8_t code) { return Refusal{request.function, code}; };
    if (request.function == Function::DataTransport) {
        return refuse(Refusal::kUnsupported);
    }
    if (const auto answer = onRecord && !records_.contains(request.place) ? onRecord(request) : std::nullopt) {
        return *answer ? Pdu(answerTo(request, **answer)) : refuse(answer->error());
    }
    if (!devices_.contains(request.place.slot)) {
        return refuse(Refusal::kInvalidSlot);
    }
    if (request.place.index == kCallIndex) {
        return serveIdentification(connection, request);
    }
    if (request.function == Function::Write) {
        records_[request.place] = request.data;
        onWrite(request.data);
    }
    const auto record = records_.find(request.place);
    return record == records_.end() ? Pdu(refuse(Refusal::kInvalidIndex)) : answerTo(request, record->second);
}

Pdu Dpv1Server::serveIdentification(Connection& connection, const Record& request) {
    const auto refuse = [&](std::uint8_t code) { return Refusal{request.function, code}; };
    Identification& device = devices_.at(request.place.slot);
    if (request.function == Function::Read) {
        const auto number = std::exchange(connection.chosenIdentification, std::nullopt);
        if (!number) {
            return refuse(Refusal::kStateConflict);
        }
        Bytes record = callHeader(*number);
        append(record, encode(device, *number));
        return answerTo(request, record);
    }
    const ByteView data = request.data;
    const int number = data.size() < 4 ? -1 : wordAt(data, 2) - wordAt(callHeader(0), 2);
    if (number < 0 || number >= kIdentificationRecords || (number > 0 && (device.supported >> number & 1) == 0)) {
        return refuse(Refusal::kInvalidParameter);
    }
    if (data.size() == 4) {
        connection.chosenIdentification = number;
    } else if (number == 0 || !decodeInto(device, number, data.subspan(4))) {
        return refuse(number == 0 ? Refusal::kAccessDenied : Refusal::kWriteLength);
    }
    return answerTo(request, {});
}

} // namespace bw::sim
