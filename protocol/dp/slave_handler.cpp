#include "protocol/dp/slave_handler.h"

namespace bw::dp {

SlaveHandler::SlaveHandler(SlaveSetup setup, bool takeOver)
    : setup_(std::move(setup)),
      lengths_(decodeConfiguration(setup_.cfg)),
      takeOver_(takeOver),
      outputs_(lengths_.outputBytes) {}

void SlaveHandler::setOutputs(Bytes outputs) {
    outputs.resize(outputs_.size());
    outputs_ = std::move(outputs);
}

Task<Outcome<Done>> SlaveHandler::step(Client client) {
    Outcome<Done> outcome;
    if (state_ == State::SendPrm) {
        locked_ = true;
        outcome = co_await client.setPrm(setup_.address, setup_.prm);
        state_ = State::SendCfg;
    } else if (state_ == State::SendCfg) {
        outcome = co_await client.chkCfg(setup_.address, setup_.cfg);
        state_ = State::AwaitReady;
    } else if (state_ == State::Exchange) {
        outcome = co_await exchange(client);
    } else {
        outcome = co_await diagnose(client);
    }
    if (!outcome) {
        state_ = State::Probe;
        inputs_.clear();
    }
    co_return outcome;
}

Task<Outcome<Done>> SlaveHandler::diagnose(Client client) {
    auto diagnosis = co_await client.slaveDiag(setup_.address);
    if (!diagnosis) {
        co_return std::unexpected(diagnosis.error());
    }
    state_ = stateAfter(*diagnosis);
    diagnosis_ = std::move(*diagnosis);
    co_return Done{};
}

SlaveHandler::State SlaveHandler::stateAfter(const Diagnosis& diagnosis) const {
    if (state_ == State::Probe) {
        return diagnosis.has(Flag::MasterLock) && !takeOver_ ? State::Probe : State::SendPrm;
    }
    for (const Flag flag : {Flag::PrmFault, Flag::CfgFault, Flag::PrmReq, Flag::MasterLock}) {
        if (diagnosis.has(flag)) {
            return State::Probe;
        }
    }
    return diagnosis.has(Flag::StationNotReady) || diagnosis.has(Flag::StatDiag) ? State::AwaitReady : State::Exchange;
}

Task<Outcome<Done>> SlaveHandler::exchange(Client client) {
    auto inputs = co_await client.dataExchange(setup_.address, outputs_);
    if (!inputs) {
        co_return std::unexpected(inputs.error());
    }
    if (inputs->diagnosisWaiting) {
        state_ = State::AwaitReady;
        if (lengths_.inputBytes == 0) {
            inputs->data.clear(); // a high-priority reply needs a byte to ride on
        }
    }
    if (std::ssize(inputs->data) != lengths_.inputBytes) {
        co_return std::unexpected(Failure{setup_.address, Service::DataExchange, Status::RE});
    }
    inputs_ = std::move(inputs->data);
    ++exchanges_;
    co_return Done{};
}

Task<Outcome<Done>> SlaveHandler::release(Client client) {
    state_ = State::Probe;
    if (!std::exchange(locked_, false)) {
        co_return Done{};
    }
    setOutputs({});
    if (exchanges_ > 0) {
        co_await client.dataExchange(setup_.address, outputs_); // if this fails, the unlock clears them too
    }
    SetPrm unlock = setup_.prm;
    unlock.lock = false;
    unlock.unlock = true;
    auto unlocked = co_await client.setPrm(setup_.address, unlock);
    for (int tries = 1; !unlocked && tries < Client::kPatientTries; ++tries) {
        unlocked = co_await client.setPrm(setup_.address, unlock);
    }
    co_return unlocked;
}

} // namespace bw::dp
