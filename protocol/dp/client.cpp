#include "protocol/dp/client.h"

#include "protocol/base/try.h"

#include <algorithm>

namespace bw::dp {
namespace {

Pending<fdl::Confirmation> send(fdl::Master& master, Address slave, Service service, Bytes data,
                                bool mayBeRepeated = true) {
    ++master.counters().services[nameOf(service)].requests;
    return master.request(
        {.destination = slave,
         .function = service == Service::GlobalControl ? fdl::Function::SdnHigh : fdl::Function::SrdHigh,
         .destinationSap = sapOf(service),
         .sourceSap = service == Service::DataExchange ? std::nullopt : std::optional(kMasterSap),
         .data = std::move(data),
         .mayBeRepeated = mayBeRepeated});
}

/// Turns an FDL status into the outcome of a service, and counts the confirmation.
Outcome<> outcomeOf(fdl::Master& master, Address slave, Service service, fdl::Status status,
                    std::initializer_list<fdl::Status> expected) {
    const bool isExpected = std::ranges::find(expected, status) != expected.end();
    master.counters().services[nameOf(service)].confirm(isExpected);
    if (isExpected) {
        return {};
    }
    const bool hadNoRoom =
        service == Service::DataExchange && (status == fdl::Status::RDL || status == fdl::Status::RDH);
    return std::unexpected(Failure{slave, service, hadNoRoom ? Status::RR : statusOf(status)});
}

} // namespace

Status statusOf(fdl::Status status) {
    switch (status) {
    case fdl::Status::DS: return Status::DS;
    case fdl::Status::NA: return Status::NA;
    case fdl::Status::RS: return Status::RS;
    case fdl::Status::RR: return Status::RR;
    case fdl::Status::UE: return Status::UE;
    case fdl::Status::NR: return Status::NR;
    case fdl::Status::IV: return Status::IV;
    default: return Status::RE;
    }
}

Client Client::withoutRetries() const {
    Client hasty = *this;
    hasty.repeatsExchange_ = false;
    return hasty;
}

Task<Outcome<Bytes>> Client::read(Address slave, Service service, int tries) const {
    fdl::Master& master = *master_;
    fdl::Confirmation answer;
    Outcome<> outcome;
    for (; tries > 0 && answer.status == fdl::Status::NA; --tries) {
        auto pending = send(master, slave, service, {});
        answer = co_await pending;
        outcome = outcomeOf(master, slave, service, answer.status, {fdl::Status::DL});
    }
    if (!outcome) {
        co_return std::unexpected(outcome.error());
    }
    co_return std::move(answer.data);
}

Task<Outcome<>> Client::write(Address slave, Service service, Bytes data) const {
    fdl::Master& master = *master_;
    auto pending = send(master, slave, service, std::move(data));
    const auto answer = co_await pending;
    co_return outcomeOf(master, slave, service, answer.status,
                        {service == Service::GlobalControl ? fdl::Status::OK : fdl::Status::NR});
}

Task<Outcome<Diagnosis>> Client::slaveDiag(Address slave, int tries) const {
    const Address own = master_->address();
    BW_CO_TRY_VALUE(const auto data, co_await read(slave, Service::SlaveDiag, tries));
    auto diagnosis = decodeDiagnosis(data);
    if (!diagnosis) {
        co_return std::unexpected(Failure{slave, Service::SlaveDiag, Status::RE});
    }
    diagnosis->set(Flag::MasterLock, diagnosis->owner && diagnosis->owner != own);
    co_return std::move(*diagnosis);
}

Task<Outcome<>> Client::setPrm(Address slave, const SetPrm& prm) const {
    return write(slave, Service::SetPrm, encode(prm));
}

Task<Outcome<>> Client::setExtPrm(Address slave, ByteView data) const {
    return write(slave, Service::SetExtPrm, toBytes(data));
}

Task<Outcome<>> Client::chkCfg(Address slave, ByteView cfg) const {
    return write(slave, Service::ChkCfg, toBytes(cfg));
}

Task<Outcome<>> Client::setSlaveAddress(Address slave, Address newAddress, std::uint16_t ident, bool lastChange,
                                        ByteView data) const {
    Bytes request{newAddress.value()};
    appendWord(request, ident);
    request.push_back(lastChange ? 0xFF : 0x00);
    append(request, data);
    return write(slave, Service::SetSlaveAdd, std::move(request));
}

Task<Outcome<Inputs>> Client::dataExchange(Address slave, Bytes outputs) const {
    using enum fdl::Status;
    fdl::Master& master = *master_;
    auto pending = send(master, slave, Service::DataExchange, std::move(outputs), repeatsExchange_);
    auto answer = co_await pending;
    BW_CO_TRY(outcomeOf(master, slave, Service::DataExchange, answer.status, {NR, DL, DH}));
    co_return Inputs{std::move(answer.data), answer.status == fdl::Status::DH};
}

Task<Outcome<>> Client::globalControl(Address slave, Command command, std::uint8_t groups) const {
    return write(slave, Service::GlobalControl, {static_cast<std::uint8_t>(command), groups});
}

} // namespace bw::dp
