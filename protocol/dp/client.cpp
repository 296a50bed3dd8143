#include "protocol/dp/client.h"

namespace bw::dp {
namespace {

Pending<fdl::Confirmation> send(fdl::Master& master, Address slave, Service service, Bytes data) {
    return master.request(
        {.destination = slave,
         .function = service == Service::GlobalControl ? fdl::Function::SdnHigh : fdl::Function::SrdHigh,
         .destinationSap = sapOf(service),
         .sourceSap = service == Service::DataExchange ? std::nullopt : std::optional(kMasterSap),
         .data = std::move(data)});
}

std::unexpected<Failure> failure(Address slave, Service service, fdl::Status status) {
    const auto mapped = [&] {
        switch (status) {
        case fdl::Status::DS: return Status::DS;
        case fdl::Status::NA: return Status::NA;
        case fdl::Status::RS: return Status::RS;
        case fdl::Status::RR: return Status::RR;
        case fdl::Status::UE: return Status::UE;
        case fdl::Status::NR: return Status::NR;
        case fdl::Status::IV: return Status::IV;
        case fdl::Status::RDL:
        case fdl::Status::RDH: return service == Service::DataExchange ? Status::RR : Status::RE;
        default: return Status::RE;
        }
    };
    return std::unexpected(Failure{slave, service, mapped()});
}

} // namespace

Task<Outcome<Bytes>> Client::read(Address slave, Service service, int tries) const {
    fdl::Master& master = *master_;
    fdl::Confirmation answer;
    for (; tries > 0 && answer.status == fdl::Status::NA; --tries) {
        auto pending = send(master, slave, service, {});
        answer = co_await pending;
    }
    if (answer.status != fdl::Status::DL) {
        co_return failure(slave, service, answer.status);
    }
    co_return std::move(answer.data);
}

Task<Outcome<Done>> Client::write(Address slave, Service service, Bytes data) const {
    auto pending = send(*master_, slave, service, std::move(data));
    const auto answer = co_await pending;
    if (answer.status != (service == Service::GlobalControl ? fdl::Status::OK : fdl::Status::NR)) {
        co_return failure(slave, service, answer.status);
    }
    co_return Done{};
}

Task<Outcome<Diagnosis>> Client::slaveDiag(Address slave, int tries) const {
    const Address own = master_->address();
    const auto data = co_await read(slave, Service::SlaveDiag, tries);
    if (!data) {
        co_return std::unexpected(data.error());
    }
    auto diagnosis = decodeDiagnosis(*data);
    if (!diagnosis) {
        co_return std::unexpected(Failure{slave, Service::SlaveDiag, Status::RE});
    }
    diagnosis->set(Flag::MasterLock, diagnosis->owner && diagnosis->owner != own);
    co_return std::move(*diagnosis);
}

Task<Outcome<Done>> Client::setPrm(Address slave, const SetPrm& prm) const {
    return write(slave, Service::SetPrm, encode(prm));
}

Task<Outcome<Done>> Client::chkCfg(Address slave, ByteView cfg) const {
    return write(slave, Service::ChkCfg, toBytes(cfg));
}

Task<Outcome<Done>> Client::setSlaveAddress(Address slave, Address newAddress, std::uint16_t ident,
                                            bool lastChange) const {
    Bytes data{newAddress.value()};
    appendWord(data, ident);
    data.push_back(lastChange ? 0xFF : 0x00);
    return write(slave, Service::SetSlaveAdd, std::move(data));
}

Task<Outcome<Inputs>> Client::dataExchange(Address slave, Bytes outputs) const {
    auto pending = send(*master_, slave, Service::DataExchange, std::move(outputs));
    auto answer = co_await pending;
    if (answer.status != fdl::Status::NR && answer.status != fdl::Status::DL && answer.status != fdl::Status::DH) {
        co_return failure(slave, Service::DataExchange, answer.status);
    }
    co_return Inputs{std::move(answer.data), answer.status == fdl::Status::DH};
}

Task<Outcome<Done>> Client::globalControl(Address slave, Command command, std::uint8_t groups) const {
    return write(slave, Service::GlobalControl, {static_cast<std::uint8_t>(command), groups});
}

} // namespace bw::dp
