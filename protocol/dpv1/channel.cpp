#include "protocol/dpv1/channel.h"

#include "protocol/base/try.h"

namespace bw::dpv1 {
namespace {

using namespace std::chrono_literals;

constexpr auto kPatience = 10s;
constexpr int kMostIdles = 1000;

bool saysNotYet(const fdl::Confirmation& answer) {
    return answer.status == fdl::Status::DL && decode(answer.data, From::Slave) == Pdu(Idle{});
}

} // namespace

Task<Outcome<Pdu>> Channel::call(Function function, Bytes request) {
    fdl::Master& master = *partner_.master;
    while (calls_.isUsed()) {
        co_await master.sleep(toBitTime(1ms, master.parameters().rate));
    }
    const UseCount::Use call = calls_.use();
    fdl::ServiceCount& count = master.counters().services[nameOf(function)];
    count.requests += request.empty() ? 0 : 1;
    auto answer = co_await partner_.submit(std::move(request), kPatience);
    for (int idles = 0; function != Function::Idle && saysNotYet(answer) && idles < kMostIdles; ++idles) {
        answer = co_await partner_.submit(Bytes(), kPatience);
    }
    auto outcome = judge(function, answer);
    if (!outcome || !std::holds_alternative<Resource>(*outcome)) {
        count.confirm(outcome.has_value());
    }
    co_return outcome;
}

Outcome<Pdu> Channel::judge(Function function, const fdl::Confirmation& answer) const {
    if (answer.status != fdl::Status::DL && answer.status != fdl::Status::DH) {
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
    if (request.data.size() > longestData_) {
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
    return transfer({Function::Read, place, static_cast<std::uint8_t>(std::min(length, longestData_))});
}

Task<Outcome<Bytes>> Channel::write(Place place, Bytes data) {
    const auto length = static_cast<std::uint8_t>(data.size());
    return transfer({Function::Write, place, length, std::move(data)});
}

Task<Outcome<>> Class2Connection::open() {
    partner().theirSap = kResourceManager;
    const Pdu request = Initiate{timeout_};
    auto answer = co_await call(Function::Initiate, encode(request));
    if (const auto* resource = answer ? std::get_if<Resource>(&*answer) : nullptr) {
        partner().theirSap = Sap(resource->sap);
        timeout_ = std::clamp(resource->timeout, Timeout(30), timeout_);
        answer = co_await call(Function::Initiate, Bytes());
    }
    if (!answer) {
        co_return std::unexpected(answer.error());
    }
    const auto* accepted = std::get_if<Initiated>(&*answer);
    if (!accepted || partner().theirSap >= kResourceManager) {
        co_return fail(Function::Initiate, dp::Status::RE);
    }
    // Manuals differ on whether this length includes the four header bytes. The slave will refuse what is too long.
    setLongestData(accepted->longestData);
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
        count.confirm(answer.status == fdl::Status::NR);
    }
}

Task<> Class1Channel::acknowledge(AlarmAck alarm) {
    for (int tries = 0; tries < dp::Client::kPatientTries; ++tries) {
        const auto answer = co_await call(Function::AlarmAck, encode(alarm));
        if (answer || std::holds_alternative<Refusal>(answer.error().cause)) {
            break;
        }
    }
}

bool Class1Services::isOnIn(const dp::SetPrm& prm) {
    const Bytes& user = prm.userData;
    return user.size() >= dp::kDpv1StatusBytes && (user[0] & dp::kDpv1Enable) != 0;
}

void Class1Services::noteChange(const dp::SlaveHandler& slave) {
    constexpr std::uint8_t kAlarmEnables = 0xFC;
    acknowledging_.remove_if([](const auto& task) { return task.done(); });
    // Without DP-V1, the first user bytes are vendor-specific and may look like DPV1_Enable. So an alarm must be
    // enabled too.
    if (slave.isExchanging() && isOnIn(slave.set().prm) && (slave.set().prm.userData[1] & kAlarmEnables) != 0 &&
        std::exchange(diagnosesSeen_[slave.set().address], slave.diagnoses()) != slave.diagnoses()) {
        for (const AlarmAck alarm : alarmsIn(*slave.diagnosis())) {
            acknowledging_.push_back(channelTo(slave.set().address).acknowledge(alarm));
        }
    }
}

} // namespace bw::dpv1
