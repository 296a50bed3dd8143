#include "protocol/dpv1/channel.h"

#include "protocol/base/try.h"

namespace bw::dpv1 {
namespace {

using namespace std::chrono_literals;

bool hasData(const fdl::Confirmation& answer) {
    return answer.status == fdl::Status::DL || answer.status == fdl::Status::DH;
}

bool isIdlePdu(const fdl::Confirmation& answer) {
    return decode(answer.data, From::Slave) == Pdu(Idle{});
}

/// Whether the slave has handed over the answer to another request, or has said "not yet".
bool isForAnother(const fdl::Confirmation& answer, Function function, ByteView request) {
    const auto pdu = decode(answer.data, From::Slave);
    if (!pdu || std::holds_alternative<Abort>(*pdu) || std::holds_alternative<Resource>(*pdu)) {
        return false;
    }
    const auto* record = std::get_if<Record>(&*pdu);
    return static_cast<Function>(answer.data[0] & 0x7F) != function ||
           (record && record->place != Place{request[1], request[2]});
}

} // namespace

BitTime Channel::patience() const {
    return toBitTime(std::max<std::chrono::milliseconds>(10s, limits_.responseTime + 2s),
                     partner_.master->parameters().rate);
}

Task<UseCount::Use> Channel::awaitTurn() {
    while (calls_.isUsed()) {
        co_await partner_.master->sleep(toBitTime(1ms, partner_.master->parameters().rate));
    }
    co_return calls_.use();
}

Task<Channel::Fate> Channel::settle() {
    const UseCount::Use turn = co_await awaitTurn();
    co_return co_await fetchOwed();
}

Task<Channel::Fate> Channel::fetchOwed() {
    bool mayHaveArrived = owed_ && owed_->wasTaken;
    while (owed_ && !partner_.stop.stop_requested()) {
        auto poll = partner_.send();
        const fdl::Confirmation answer = co_await poll;
        const bool isWaiting =
            answer.status == fdl::Status::NR || answer.status == fdl::Status::NA || isIdlePdu(answer);
        mayHaveArrived = mayHaveArrived || answer.status != fdl::Status::NR;
        if (!isWaiting || !owed_ || partner_.master->now() >= owed_->until) {
            owed_.reset();
            if (!isWaiting && hasData(answer)) {
                co_return Fate::Answered;
            }
            co_return mayHaveArrived ? Fate::Unknown : Fate::NeverArrived;
        }
        co_await partner_.master->nextToken();
    }
    co_return Fate::Unknown;
}

Task<fdl::Confirmation> Channel::exchange(Function function, Bytes request) {
    fdl::Master& master = *partner_.master;
    auto sending = partner_.send(request);
    fdl::Confirmation answer = co_await sending;
    const Owed owed{master.now() + patience(), answer.status != fdl::Status::NA};
    for (bool isFirst = true; answer.status == fdl::Status::NR || isForAnother(answer, function, request);
         isFirst = false) {
        if (partner_.stop.stop_requested() || master.now() >= owed.until) {
            owed_ = {owed.until + (master.now() >= owed.until ? patience() : 0_bits), true};
            co_return {fdl::Status::NR};
        }
        if (!isFirst) {
            co_await master.nextToken();
        }
        auto poll = partner_.send();
        answer = co_await poll;
    }
    if (answer.status == fdl::Status::NA || answer.status == fdl::Status::DS) {
        owed_ = owed;
    }
    co_return answer;
}

Task<Outcome<Pdu>> Channel::call(Function function, Bytes request) {
    const UseCount::Use turn = co_await awaitTurn();
    co_await fetchOwed();
    if (owed_) {
        co_return fail(function, dp::Status::NR);
    }
    fdl::ServiceCount& count = partner_.master->counters().services[nameOf(function)];
    count.requests += request.empty() ? 0 : 1;
    const fdl::Confirmation answer = co_await exchange(function, std::move(request));
    auto outcome = judge(function, answer);
    if (!outcome || !std::holds_alternative<Resource>(*outcome)) {
        count.confirm(outcome.has_value());
    }
    co_return outcome;
}

Outcome<Pdu> Channel::judge(Function function, const fdl::Confirmation& answer) const {
    if (!hasData(answer)) {
        return fail(function, dp::statusOf(answer.status));
    }
    const auto pdu = decode(answer.data, From::Slave);
    if (const auto* refusal = pdu ? std::get_if<Refusal>(&*pdu) : nullptr) {
        return fail(function, *refusal);
    }
    if (const auto* abort = pdu ? std::get_if<Abort>(&*pdu) : nullptr) {
        return fail(function, *abort);
    }
    const bool fits = pdu && (answer.data[0] == static_cast<std::uint8_t>(function) ||
                              (function == Function::Initiate && std::holds_alternative<Resource>(*pdu)));
    return fits ? Outcome<Pdu>(*pdu) : fail(function, dp::Status::RE);
}

Task<Outcome<Bytes>> Channel::transfer(Record request) {
    if (request.data.size() > limits_.longestData) {
        co_return fail(request.function, dp::Status::IV);
    }
    BW_CO_TRY_VALUE(auto answer, co_await call(request.function, encode(request)));
    auto& record = std::get<Record>(answer);
    if (record.place != request.place || record.length > request.length) {
        co_return fail(request.function, dp::Status::RE);
    }
    co_return std::move(record.data);
}

Task<Outcome<Bytes>> Channel::read(Place place, std::size_t length) {
    return transfer({Function::Read, place, static_cast<std::uint8_t>(std::min(length, limits_.longestData))});
}

Task<Outcome<Bytes>> Channel::write(Place place, Bytes data) {
    const auto length = static_cast<std::uint8_t>(data.size());
    return transfer({Function::Write, place, length, std::move(data)});
}

Task<Outcome<Pdu>> Class2Connection::initiate(Timeout timeout) {
    reset();
    partner().theirSap = kResourceManager;
    setLimits({limits().longestData, timeout});
    const Pdu request = Initiate{timeout};
    auto answer = co_await call(Function::Initiate, encode(request));
    if (const auto* resource = answer ? std::get_if<Resource>(&*answer) : nullptr) {
        partner().theirSap = Sap(resource->sap);
        idleTimeout_ = std::clamp(resource->timeout, Timeout(30), kUsualTimeout);
        setLimits({limits().longestData, std::max(timeout, resource->timeout)});
        answer = co_await call(Function::Initiate, Bytes());
    }
    co_return answer;
}

Task<Outcome<>> Class2Connection::open() {
    auto answer = co_await initiate(std::max(kUsualTimeout, limits().responseTime));
    if (const auto* abort = answer ? nullptr : std::get_if<Abort>(&answer.error().cause);
        abort && abort->reason == Abort::kTimeoutTooShort && abort->neededTimeout > Timeout()) {
        const Timeout needed = abort->neededTimeout;
        answer = co_await initiate(needed);
    }
    if (!answer) {
        co_return std::unexpected(answer.error());
    }
    const auto* accepted = std::get_if<Initiated>(&*answer);
    if (!accepted || partner().theirSap >= kResourceManager) {
        co_return fail(Function::Initiate, dp::Status::RE);
    }
    // Manuals differ on whether this length includes the four header bytes. The slave will refuse what is too long.
    setLimits({std::min<std::size_t>(limits().longestData, accepted->longestData), limits().responseTime});
    co_return {};
}

Task<Outcome<>> Class2Connection::idle() {
    const Pdu request = Idle{};
    const auto answer = co_await call(Function::Idle, encode(request));
    co_return answer ? Outcome<>() : std::unexpected(answer.error());
}

Task<> Class2Connection::close() {
    if (partner().theirSap < kResourceManager) {
        fdl::ServiceCount& count = partner().master->counters().services[nameOf(Function::Abort)];
        ++count.requests;
        auto sending = partner().send(encode(Abort{}));
        partner().theirSap = kResourceManager;
        const auto answer = co_await sending; // if it is lost, the slave's timer ends the connection
        count.confirm(answer.status == fdl::Status::NR || hasData(answer));
    }
}

Task<bool> Class1Channel::acknowledge(AlarmAck alarm) {
    Fate fate = Fate::NeverArrived;
    for (int tries = 0; tries < dp::Client::kPatientTries && fate == Fate::NeverArrived; ++tries) {
        const auto answer = co_await call(Function::AlarmAck, encode(alarm));
        const auto* status = answer ? nullptr : std::get_if<dp::Status>(&answer.error().cause);
        if (!status) {
            co_return true;
        }
        if (*status != dp::Status::RR) { // with RR, it had no room for the request
            fate = co_await settle();
        }
    }
    co_return fate == Fate::Answered;
}

} // namespace bw::dpv1
