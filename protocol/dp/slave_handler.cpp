#include "protocol/dp/slave_handler.h"

#include "protocol/base/try.h"

namespace bw::dp {

SlaveHandler::SlaveHandler(SlaveSet set, bool takeOver)
    : set_(std::move(set)),
      lengths_(decodeConfiguration(set_.cfg)),
      takeOver_(takeOver),
      outputs_(lengths_.outputBytes) {}

void SlaveHandler::load(SlaveSet set) {
    if (set_.needsRestartFor(set)) {
        newCfg_ = true;
        lengths_ = decodeConfiguration(set.cfg);
        // With another configuration, the old bytes would reach other terminals.
        outputs_.assign(lengths_.outputBytes, 0);
    }
    newPrm_ = newPrm_ || set.prm != set_.prm;
    set_ = std::move(set);
}

void SlaveHandler::setOutputs(Bytes outputs) {
    outputs.resize(outputs_.size());
    outputs_ = std::move(outputs);
}

Diagnosis SlaveHandler::diagData() const {
    Diagnosis data = diagnosis_.value_or(Diagnosis());
    data.set(Flag::StationNonExistent, failure_ && failure_->status == Status::NA);
    data.set(Flag::InvalidSlaveResponse, failure_ && failure_->status != Status::NA);
    data.set(Flag::Deactivated, state_ == State::Deactivated);
    return data;
}

bool SlaveHandler::needsAttention() const {
    return state_ != State::Deactivated && (!isExchanging() || diagnosis_->has(Flag::ExtDiag));
}

void SlaveHandler::dropInputs() {
    inputs_.clear();
    revision_ += std::exchange(started_, false) ? 1 : 0;
}

void SlaveHandler::enter(State state) {
    if (state != State::Exchange && state != State::AwaitReady) {
        dropInputs();
        isDiagnosisAnnounced_ = false;
    }
    if (state == State::Deactivated) {
        failure_.reset();
    }
    if (state == State::Deactivated || state == State::Unlock) {
        badAnswer_.reset();
    }
    revision_ += (state == State::Deactivated) != (state_ == State::Deactivated) ? 1 : 0;
    state_ = state;
}

Task<Outcome<>> SlaveHandler::step(Client client, bool clear) {
    if (!set_.active) {
        co_return co_await release(client);
    }
    if (std::exchange(newCfg_, false) || state_ == State::Deactivated) {
        enter(lockedWith_ ? State::Unlock : State::Probe);
    } else if (state_ == State::Exchange && (isDiagnosisAnnounced_ || (newPrm_ && failure_))) {
        enter(State::AwaitReady); // before new parameters, as another master may have locked it since it fell silent
    }
    Outcome<> outcome;
    switch (state_) {
    case State::Deactivated:
    case State::Probe:
    case State::AwaitReady: outcome = co_await diagnose(client); break;
    case State::SendPrm: outcome = co_await sendParameters(client); break;
    case State::SendExtPrm:
        outcome = co_await client.setExtPrm(set_.address, set_.extPrm);
        enter(outcome ? State::SendCfg : state_);
        break;
    case State::SendCfg:
        ++starts_;
        pollsSinceCfg_ = 0;
        outcome = co_await client.chkCfg(set_.address, set_.cfg);
        enter(outcome ? State::AwaitReady : state_);
        break;
    case State::Exchange: {
        auto cycle = newPrm_ ? sendParameters(client) : exchange(client, clear);
        outcome = co_await cycle;
        break;
    }
    case State::Unlock:
        outcome = co_await unlock(client);
        lockedWith_.reset();
        enter(State::Probe);
        co_return outcome;
    }
    if (outcome && badAnswer_ && (state_ == State::Exchange || state_ == State::AwaitReady)) {
        outcome = std::unexpected(*badAnswer_);
    }
    if (outcome || outcome.error().status != Status::DS) { // DS says nothing about the slave.
        const auto failure = outcome ? std::nullopt : std::optional(outcome.error());
        revision_ += std::exchange(failure_, failure) != failure ? 1 : 0;
        enter(failure ? stateAfter(*failure) : state_);
    }
    co_return outcome;
}

SlaveHandler::State SlaveHandler::stateAfter(const Failure& failure) const {
    if (failure.status == Status::NA && (state_ == State::Exchange || state_ == State::AwaitReady)) {
        return state_; // NA3, NA4: a slave that returns before its watchdog expires just goes on.
    }
    // DIN 19245-3 restarts a slave after a bad answer, which would switch its outputs on and off at every restart.
    return failure == badAnswer_ ? state_ : State::Probe;
}

bool SlaveHandler::isStillStarting(const Diagnosis& diagnosis) const {
    constexpr int kPollsForFirstInputs = 3; // many slaves set Stat_Diag until they have them
    const int delay = set_.options.diagnosisDelay;
    if (state_ != State::AwaitReady || !pollsSinceCfg_ || diagnosis.has(Flag::MasterLock)) {
        return false;
    }
    return diagnosis.has(Flag::PrmReq)
               ? *pollsSinceCfg_ < delay
               : diagnosis.has(Flag::StatDiag) && *pollsSinceCfg_ < delay + kPollsForFirstInputs;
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

Task<Outcome<>> SlaveHandler::diagnose(Client client) {
    BW_CO_TRY_VALUE(auto diagnosis, co_await client.slaveDiag(set_.address));
    if (isStillStarting(diagnosis)) {
        ++*pollsSinceCfg_;
        co_return {};
    }
    pollsSinceCfg_.reset();
    announcedDiagnoses_ += std::exchange(isDiagnosisAnnounced_, false) ? 1 : 0;
    if (diagnosis.has(Flag::MasterLock)) {
        lockedWith_.reset();
    }
    mayHoldOutputs_ = mayHoldOutputs_ && !diagnosis.has(Flag::MasterLock) && !diagnosis.has(Flag::PrmReq);
    enter(stateAfter(diagnosis));
    if (state_ != State::Exchange) {
        dropInputs();
    }
    revision_ += started_ || diagnosis_ != diagnosis ? 1 : 0; // an alarm may be the same as the last
    diagnosis_ = std::move(diagnosis);

    co_return {};
}

Task<Outcome<>> SlaveHandler::sendParameters(Client client) {
    newPrm_ = false;
    set_.prm.lock = true;
    set_.prm.unlock = false;
    lockedWith_ = set_.prm;
    const auto sent = co_await client.setPrm(set_.address, set_.prm);
    newPrm_ = newPrm_ || !sent;
    if (sent && state_ == State::SendPrm) {
        enter(set_.extPrm.empty() ? State::SendCfg : State::SendExtPrm);
    }
    co_return sent;
}

Task<Outcome<>> SlaveHandler::exchange(Client client, bool clear) {
    Bytes outputs = clear || badAnswer_ ? Bytes(set_.failSafe ? 0 : outputs_.size()) : outputs_;
    mayHoldOutputs_ = true;
    auto answer = co_await client.dataExchange(set_.address, std::move(outputs));
    if (!answer) {
        co_return answer.error().status == Status::RE ? noteBadAnswer(answer.error()) : std::unexpected(answer.error());
    }
    Inputs& inputs = *answer;
    if (inputs.diagnosisWaiting) {
        isDiagnosisAnnounced_ = true;
        enter(State::AwaitReady);
        if (lengths_.inputBytes == 0) {
            inputs.data.clear(); // The slave sent a dummy byte, because a high-priority reply needs data.
        }
    }
    if (std::ssize(inputs.data) != lengths_.inputBytes) {
        const WrongLength length{static_cast<int>(inputs.data.size()), lengths_.inputBytes};
        co_return noteBadAnswer({set_.address, Service::DataExchange, Status::RE, length});
    }
    lastAnswerWasBad_ = false;
    if (badAnswer_ && --goodAnswersOwed_ > 0) {
        co_return {};
    }
    badAnswer_.reset();
    inputs_ = std::move(inputs.data);
    ++exchanges_;
    revision_ += std::exchange(started_, true) ? 0 : 1;
    co_return {};
}

Outcome<> SlaveHandler::noteBadAnswer(const Failure& failure) {
    constexpr int kGoodAnswersToRecover = 50;
    goodAnswersOwed_ = kGoodAnswersToRecover;
    // A single one may be the late acknowledgement of another slave.
    if (std::exchange(lastAnswerWasBad_, true) && !badAnswer_) {
        badAnswer_ = failure;
    }
    return badAnswer_ ? Outcome<>(std::unexpect, *badAnswer_) : Outcome<>();
}

Task<Outcome<>> SlaveHandler::unlock(Client client) {
    SetPrm prm = lockedWith_.value_or(set_.prm);
    prm.lock = false;
    prm.unlock = true;
    const auto unlocked = co_await client.setPrm(set_.address, prm);
    mayHoldOutputs_ = mayHoldOutputs_ && !unlocked;
    co_return unlocked;
}

Task<Outcome<>> SlaveHandler::release(Client client) {
    const bool wasStarted = started_;
    const bool wasSilent = failure_ && failure_->status == Status::NA;
    Outcome<> unlocked;
    enter(State::Deactivated);
    if (lockedWith_) {
        if (wasStarted && !wasSilent) { // if this fails, the unlock clears the outputs too
            Bytes cleared(set_.failSafe ? 0 : outputs_.size());
            co_await client.dataExchange(set_.address, std::move(cleared));
        }
        unlocked = co_await unlock(client);
        for (int tries = 1; !unlocked && !wasSilent && tries < Client::kPatientTries; ++tries) {
            unlocked = co_await unlock(client);
        }
    }
    lockedWith_.reset();
    co_return unlocked;
}

} // namespace bw::dp
