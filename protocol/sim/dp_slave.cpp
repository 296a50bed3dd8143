#include "protocol/sim/dp_slave.h"

#include "protocol/dp/profisafe.h"

#include <algorithm>

namespace bw::sim {

using dp::Flag;
using dp::Service;

DpSlave::DpSlave(Address address, DpProfile profile, BaudRate rate)
    : link_(address), profile_(std::move(profile)), rate_(rate) {

    link_.responder().setIdentity(profile_.identity);
    offer(Service::SlaveDiag, &DpSlave::onSlaveDiag);
    offer(Service::SetPrm, &DpSlave::onSetPrm);
    offer(Service::ChkCfg, &DpSlave::onChkCfg);
    offer(Service::GetCfg, &DpSlave::onGetCfg);
    if (profile_.addressSettable) {
        offer(Service::SetSlaveAdd, &DpSlave::onSetSlaveAdd);
    }
    if (!profile_.dpv1.empty()) {
        dpv1_.emplace(link_, rate, profile_.dpv1, profile_.records).onAlarmAck = [this](dpv1::AlarmAck ack) {
            const auto pending = std::ranges::find(
                alarms_, ack, [](const Bytes& block) { return dpv1::AlarmAck{block[2], block[1], block[3]}; });
            if (pending == alarms_.end()) {
                leave(std::nullopt);
                return false;
            }
            alarms_.erase(pending);
            showDiagnosis();
            return true;
        };
        dpv1_->onRecord = [this](const dpv1::Record& request) {
            return application_ ? application_->serve(request) : std::nullopt;
        };
    }
    refit(profile_);
}

void DpSlave::refit(DpProfile profile) {
    profile_ = std::move(profile);
    if (profile_.judgeExtPrm) {
        offer(Service::SetExtPrm, &DpSlave::onSetExtPrm);
    } else {
        link_.responder().deactivate(dp::sapOf(Service::SetExtPrm));
    }
    if (dpv1_) {
        dpv1_->setDevices(profile_.dpv1);
    }
    application_ = profile_.application ? profile_.application() : nullptr;
    const auto lengths = dp::decodeConfiguration(profile_.cfg);
    inputs_.resize(lengths.inputBytes);
    outputs_.resize(lengths.outputBytes);
    restart();
}

void DpSlave::setInputs(Bytes inputs) {
    inputs.resize(inputs_.size());
    inputs_ = std::move(inputs);
    hasFixedInputs_ = true;
}

void DpSlave::setExtendedDiagnosis(Bytes blocks) {
    blocks_ = std::move(blocks);
    showDiagnosis();
}

void DpSlave::setStaticDiagnosis(bool on) {
    diagnosis_.set(Flag::StatDiag, on);
    diagnosisWaiting_ = true;
}

void DpSlave::askForParameters() {
    diagnosis_.set(Flag::PrmReq);
    diagnosisWaiting_ = true;
}

void DpSlave::setSlow(bool isSlow) {
    isSlow_ = isSlow;
    applyTsdr();
    if (dpv1_) {
        dpv1_->setSlow(isSlow);
    }
}

void DpSlave::applyTsdr() {
    link_.setMinTsdr(std::max(minTsdr_, isSlow_ ? profile_.maxTsdr : kCharacter));
}

void DpSlave::runApplication() {
    if (application_) {
        const std::chrono::duration<double, std::milli> time(
            toMilliseconds(link_.now() - std::exchange(lastRun_, link_.now()), rate_));
        Bytes ignored = hasFixedInputs_ ? inputs_ : Bytes();
        application_->run(time, outputs_, hasFixedInputs_ ? ignored : inputs_);
    }
}

Bytes DpSlave::visibleInputs() {
    runApplication();
    Bytes inputs = diagnosis_.has(Flag::FreezeMode) ? frozenInputs_ : inputs_;
    for (const std::size_t status : profile_.safetyStatusBytes) {
        inputs.at(status) |= profisafe::kFailSafeValues;
    }
    return inputs;
}

void DpSlave::endClass1() {
    hasClass1_ = false;
    if (dpv1_) {
        dpv1_->setOwner(std::nullopt);
    }
    if (!std::exchange(alarms_, {}).empty()) {
        showDiagnosis();
    }
}

bool DpSlave::raiseAlarm(std::uint8_t slot, std::uint8_t type, ByteView data) {
    // The enable bits of DPV1_Status_2 by type: diagnosis, process, pull, plug, status, update; the rest are vendors'.
    constexpr std::array<std::uint8_t, 8> kEnables{0x00, 0x20, 0x40, 0x80, 0x80, 0x08, 0x04, 0x10};
    constexpr std::size_t kLongestBlock = 63;
    if (!hasClass1_ || (prm_.userData[1] & kEnables[std::min<int>(type, 7)]) == 0) {
        return false;
    }
    Bytes block{0, type, slot, 0};
    append(block, data);
    block.resize(std::min(block.size(), kLongestBlock));
    block[0] = block.size();
    alarms_.push_back(std::move(block));
    showDiagnosis();
    return true;
}

void DpSlave::showDiagnosis() {
    Bytes blocks = verdictBlocks_;
    append(blocks, blocks_);
    if (!alarms_.empty()) {
        append(blocks, alarms_.front()); // a diagnosis carries one at a time
    }
    const std::size_t room =
        std::clamp<std::size_t>(profile_.maxDiagnosisLength, dp::Diagnosis::kHeader, dp::kMaxData) -
        dp::Diagnosis::kHeader;
    diagnosis_.set(Flag::ExtDiag, !blocks.empty());
    diagnosis_.set(Flag::ExtDiagOverflow, blocks.size() > room);
    blocks.resize(std::min(blocks.size(), room));
    diagnosis_.extended = std::move(blocks);
    diagnosisWaiting_ = true;
}

void DpSlave::restart() {
    link_.responder().restart();
    minTsdr_ = kCharacter;
    applyTsdr();
    diagnosisUpdate_ = {};
    if (dpv1_) {
        dpv1_->restart();
    }
    powerOn();
}

Bytes DpSlave::poll(BitTime now) {
    if (now >= watchdogExpiry_) {
        if (onWatchdog) {
            onWatchdog(*diagnosis_.owner, watchdogTime());
        }
        powerOn();
    }
    return link_.poll(now);
}

void DpSlave::offer(Service service, Handler handler, Address access) {
    link_.responder().activate(
        dp::sapOf(service), {service == Service::GlobalControl ? fdl::Service::Sdn : fdl::Service::Srd,
                             [this, handler](const fdl::Frame& request) { return (this->*handler)(request); }, access});
}

void DpSlave::enter(State state) {
    state_ = state;
    diagnosis_.set(Flag::PrmReq, state == State::WaitPrm);
    diagnosis_.set(Flag::StationNotReady, state != State::DataExchange);
    endClass1();
    hasClass1_ = state == State::DataExchange && hasDpv1On();
    if (hasClass1_) {
        dpv1_->setOwner(diagnosis_.owner);
    }
    if (state == State::DataExchange) {
        offer(Service::DataExchange, &DpSlave::onDataExchange, *diagnosis_.owner);
        offer(Service::GlobalControl, &DpSlave::onGlobalControl, *diagnosis_.owner);
        offer(Service::RdInp, &DpSlave::onReadInputs);
        offer(Service::RdOutp, &DpSlave::onReadOutputs);
        return;
    }
    for (const auto service : {Service::DataExchange, Service::GlobalControl, Service::RdInp, Service::RdOutp}) {
        link_.responder().deactivate(dp::sapOf(service));
    }
    std::ranges::fill(outputs_, 0);
    receivedOutputs_ = outputs_;
    runApplication();
    diagnosis_.set(Flag::SyncMode, false);
    diagnosis_.set(Flag::FreezeMode, false);
}

void DpSlave::powerOn() {
    for (const Flag fault : {Flag::PrmFault, Flag::CfgFault, Flag::NotSupported}) {
        diagnosis_.set(fault, false);
    }
    diagnosis_.set(Flag::AlwaysOne);
    diagnosis_.ident = application_ ? application_->ident(profile_.ident) : profile_.ident;
    leave(std::nullopt);
}

void DpSlave::leave(std::optional<Flag> fault) {
    if (fault) {
        diagnosis_.set(*fault);
    }
    diagnosis_.owner.reset();
    diagnosis_.set(Flag::WdOn, false);
    watchdogExpiry_ = kNever;
    if (!std::exchange(verdictBlocks_, {}).empty()) {
        showDiagnosis();
    }
    enter(State::WaitPrm);
}

void DpSlave::triggerWatchdog(Address from) {
    if (from == diagnosis_.owner) {
        watchdogExpiry_ = prm_.watchdogOn ? link_.now() + watchdogTime() : kNever;
    }
}

std::optional<Flag> DpSlave::faultIn(const dp::SetPrm& prm) const {
    if (prm.ident != diagnosis_.ident || (prm.watchdogOn && prm.watchdog.product() == 0)) {
        return Flag::PrmFault;
    }
    if ((prm.sync && !profile_.sync) || (prm.freeze && !profile_.freeze) || prm.reserved != 0) {
        return Flag::NotSupported;
    }
    return std::nullopt;
}

fdl::Reply DpSlave::onSlaveDiag(const fdl::Frame& request) {
    triggerWatchdog(request.source);
    if (link_.now() < diagnosisUpdate_) {
        return fdl::Reply::withData(encode(diagnosisBeforeStart_));
    }
    dp::Diagnosis shown = diagnosis_;
    if (request.source == diagnosis_.owner) {
        diagnosisWaiting_ = std::exchange(owesStatDiag_, false);
        shown.set(Flag::StatDiag, shown.has(Flag::StatDiag) || diagnosisWaiting_);
    }
    return fdl::Reply::withData(encode(shown));
}

fdl::Reply DpSlave::onSetPrm(const fdl::Frame& request) {
    const auto prm = dp::decodeSetPrm(request.data);
    const bool fromOwner = request.source == diagnosis_.owner;
    if (!prm) {
        return {};
    }
    if (prm->unlock) {
        if (fromOwner) {
            leave(std::nullopt);
        }
        return {};
    }
    if (prm->lock && state_ == State::WaitPrm && link_.now() >= diagnosisUpdate_) {
        diagnosisBeforeStart_ = diagnosis_;
        diagnosisUpdate_ = link_.now() + toBitTime(profile_.diagnosisDelay, rate_);
    }
    if (const auto fault = prm->lock ? faultIn(*prm) : std::nullopt) {
        if (fromOwner || state_ == State::WaitPrm) {
            leave(fault);
        }
        return {};
    }
    verdictBlocks_ = prm->lock ? Bytes() : verdictBlocks_;
    if (prm->lock &&
        (prm->userData.size() != profile_.userDataLength || !takeVerdict(profile_.judgePrm, prm->userData))) {
        // A device checks the user parameters only after the slave has accepted the sender as its master.
        leave(Flag::PrmFault);
        return {};
    }
    if (prm->minTsdr != 0) {
        minTsdr_ = std::max(BitTime{prm->minTsdr}, kCharacter);
        applyTsdr();
    }
    if (prm->lock) {
        takeParameters(*prm, request.source);
    }
    return {};
}

bool DpSlave::takeVerdict(const std::function<PrmVerdict(ByteView)>& judge, ByteView data) {
    const PrmVerdict verdict = judge ? judge(data) : PrmVerdict();
    if (!verdict.diagnosis.empty() || diagnosis_.extended.size() > blocks_.size()) {
        append(verdictBlocks_, verdict.diagnosis);
        showDiagnosis();
    }
    return !verdict.isRefused;
}

void DpSlave::takeParameters(const dp::SetPrm& prm, Address master) {
    // The masters enforce the lock, by checking the owner first. The slave itself obeys any master.
    const bool goesOn = master == diagnosis_.owner && !diagnosis_.has(Flag::PrmReq);
    prm_ = prm;
    hasExtPrm_ = false;
    diagnosis_.owner = master;
    diagnosis_.set(Flag::WdOn, prm_.watchdogOn);
    diagnosis_.set(Flag::PrmFault, false);
    diagnosis_.set(Flag::NotSupported, false);
    triggerWatchdog(master);
    if (goesOn) {
        endClass1(); // until the next whole start
    } else {
        enter(State::WaitCfg);
    }
}

fdl::Reply DpSlave::onSetExtPrm(const fdl::Frame& request) {
    if (request.source == diagnosis_.owner) {
        hasExtPrm_ = takeVerdict(profile_.judgeExtPrm, request.data);
        if (!hasExtPrm_) {
            leave(Flag::PrmFault);
        }
    }
    return {};
}

fdl::Reply DpSlave::onChkCfg(const fdl::Frame& request) {
    if (request.source != diagnosis_.owner) {
        return {};
    }
    if (state_ == State::WaitCfg) {
        diagnosisUpdate_ = link_.now() + toBitTime(profile_.diagnosisDelay, rate_);
    }
    if (state_ == State::WaitCfg && profile_.judgeExtPrm && !hasExtPrm_) {
        leave(Flag::PrmFault);
        return {};
    }
    if (!std::ranges::equal(request.data, profile_.cfg)) {
        leave(Flag::CfgFault);
        return {};
    }
    triggerWatchdog(request.source);
    if (state_ == State::WaitCfg) {
        diagnosis_.set(Flag::CfgFault, false);
        diagnosisWaiting_ = true;
        owesStatDiag_ = profile_.startsWithStatDiag;
        enter(State::DataExchange);
    }
    return {};
}

fdl::Reply DpSlave::onGetCfg(const fdl::Frame& /*request*/) {
    return fdl::Reply::withData(profile_.cfg);
}

fdl::Reply DpSlave::onSetSlaveAdd(const fdl::Frame& request) {
    const ByteView data = request.data;
    if (state_ == State::WaitPrm && !addressFixed_ && data.size() >= 4 && data[0] <= kHighestAssignable.value() &&
        wordAt(data, 1) == diagnosis_.ident) {
        link_.setAddress(Address(data[0]));
        addressFixed_ = data[3] != 0;
        powerOn();
    }
    return {};
}

fdl::Reply DpSlave::onDataExchange(const fdl::Frame& request) {
    auto inputs = visibleInputs();
    inputs.resize(answerLength_.value_or(inputs.size()));
    if (request.data.size() == outputs_.size()) {
        receivedOutputs_ = toBytes(request.data);
        if (!diagnosis_.has(Flag::SyncMode)) {
            outputs_ = receivedOutputs_;
        }
    } else if (request.data.empty() && profile_.failSafe) {
        std::ranges::fill(outputs_, 0);
        receivedOutputs_ = outputs_;
    } else {
        leave(Flag::CfgFault); // the reply was prepared before the request came, so it still goes out
    }
    triggerWatchdog(request.source);
    if (!diagnosisWaiting_) {
        return fdl::Reply::withData(std::move(inputs));
    }
    return {fdl::Status::DH, inputs.empty() ? Bytes{0} : std::move(inputs)};
}

fdl::Reply DpSlave::onReadInputs(const fdl::Frame& /*request*/) {
    return fdl::Reply::withData(visibleInputs());
}

fdl::Reply DpSlave::onReadOutputs(const fdl::Frame& /*request*/) {
    return fdl::Reply::withData(outputs_);
}

fdl::Reply DpSlave::onGlobalControl(const fdl::Frame& request) {
    using dp::Command;
    constexpr std::uint8_t kReserved = 0xC1;
    if (request.data.size() != 2 || (request.data[1] != 0 && (request.data[1] & prm_.groups) == 0)) {
        return {};
    }
    const auto asks = [&](Command command) { return (request.data[0] & static_cast<std::uint8_t>(command)) != 0; };
    const bool aboutSync = asks(Command::Sync) || asks(Command::Unsync);
    const bool aboutFreeze = asks(Command::Freeze) || asks(Command::Unfreeze);
    const bool sync = asks(Command::Sync) && !asks(Command::Unsync);
    const bool freeze = asks(Command::Freeze) && !asks(Command::Unfreeze);
    if ((request.data[0] & kReserved) != 0 || (sync && !profile_.sync) || (freeze && !profile_.freeze)) {
        leave(Flag::NotSupported);
        return {};
    }
    if (asks(Command::Clear)) {
        std::ranges::fill(receivedOutputs_, 0);
    }
    if (aboutSync || asks(Command::Clear)) {
        outputs_ = receivedOutputs_;
    }
    if (aboutSync) {
        diagnosis_.set(Flag::SyncMode, sync);
    }
    if (aboutFreeze) {
        frozenInputs_ = inputs_;
        diagnosis_.set(Flag::FreezeMode, freeze);
    }
    return {};
}

} // namespace bw::sim
