#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/dp/diagnosis.h"
#include "protocol/dp/identifiers.h"
#include "protocol/dp/set_prm.h"
#include "protocol/sim/application.h"
#include "protocol/sim/dpv1_server.h"

#include <memory>

namespace bw::sim {

/// What a device makes of its parameters.
struct PrmVerdict {
    bool isRefused = false;
    Bytes diagnosis{}; ///< blocks that it reports although it starts, as an F-module does
};

/// What a simulated slave is: the facts of its GSD file, and the modules that are plugged.
struct DpProfile {
    fdl::Identity identity{};
    std::uint16_t ident = 0;
    Bytes cfg{};
    /// User parameters of another length are refused.
    std::size_t userDataLength = 0;
    bool sync = false;
    bool freeze = false;
    bool failSafe = false; ///< takes Data_Exchange without outputs as "clear"
    bool addressSettable = false;
    bool watchdogBase1Ms = false;
    std::size_t maxDiagnosisLength = dp::kMaxData;
    /// The I&M data of each slot. If this is empty, the slave has no DP-V1.
    std::map<std::uint8_t, dpv1::Identification> dpv1{};
    RecordProfile records{};
    /// Makes what the device does with its data. If it is empty, the inputs stay as they are set.
    std::function<std::unique_ptr<Application>()> application{};

    /// Judges user parameters of the right length. If it is empty, all are taken.
    std::function<PrmVerdict(ByteView)> judgePrm{};
    /// If this is given, the slave does not start without a second parameter telegram.
    std::function<PrmVerdict(ByteView)> judgeExtPrm{};
    std::vector<std::size_t> safetyStatusBytes{}; ///< among the inputs; they always say "passivated"

    std::chrono::microseconds diagnosisDelay{}; ///< for which its diagnosis stays as it was before the start
    bool startsWithStatDiag = false;            ///< in its first diagnosis after the start
    BitTime maxTsdr{};                          ///< what an answer takes while the slave is slow
};

/// A DP slave that follows the state machine of DIN 19245-3, 13.7.
class DpSlave final : public Station {
public:
    enum class State : std::uint8_t { WaitPrm, WaitCfg, DataExchange };

    DpSlave(Address address, DpProfile profile, BaudRate rate);

    Address address() const { return link_.address(); }
    /// Returns the slave's layer 2, so that an FMS stack can share it.
    fdl::Slave& link() { return link_; }
    BaudRate rate() const { return rate_; }
    State state() const { return state_; }
    const DpProfile& profile() const { return profile_; }
    std::optional<Address> owner() const { return diagnosis_.owner; }

    /// Sets the inputs, as the process would. They are padded or cut to the configured length, and the application no
    /// longer changes them.
    void setInputs(Bytes inputs);
    const Bytes& inputs() const { return inputs_; }
    const Bytes& outputs() const { return outputs_; }
    /// Makes it answer Data_Exchange with this many bytes, whatever its configuration says. Empty ends that fault.
    void setAnswerLength(std::optional<std::size_t> length) { answerLength_ = length; }
    /// Raises Ext_Diag with these blocks, or withdraws it if there are none.
    void setExtendedDiagnosis(Bytes blocks);

    /// Sets Stat_Diag, by which a slave says that it has no valid data.
    void setStaticDiagnosis(bool on);
    /// Sets Prm_Req while it stays in data exchange, as a device does that was changed at its own panel.
    void askForParameters();
    /// A slow slave takes nearly all the time that its GSD file allows.
    void setSlow(bool isSlow);

    /// Reports an alarm until the master acknowledges it. Returns false if the master has not enabled this alarm type.
    bool raiseAlarm(std::uint8_t slot, std::uint8_t type, ByteView data);
    /// Returns null if the slave has no DP-V1.
    Dpv1Server* dpv1() { return dpv1_ ? &*dpv1_ : nullptr; }
    /// Null if it has none.
    Application* application() { return application_.get(); }
    /// Starts afresh, as after a loss of power.
    void restart();
    /// Restarts the slave with other modules plugged in.
    void refit(DpProfile profile);

    void receive(ByteView bytes, BitTime now) override { link_.receive(bytes, now); }
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return std::min(link_.deadline(), watchdogExpiry_); }

    /// Called just before the slave drops out because its watchdog has run out.
    std::function<void(Address owner, BitTime watchdog)> onWatchdog;

private:
    using Handler = fdl::Reply (DpSlave::*)(const fdl::Frame&);

    void offer(dp::Service service, Handler handler, Address access = kBroadcast);
    void enter(State state);
    void powerOn();
    void showDiagnosis();
    bool hasDpv1On() const {
        return dpv1_ && profile_.records.takesDpv1Status && prm_.userData.size() >= 2 &&
               (prm_.userData[0] & dp::kDpv1Enable) != 0;
    }
    void leave(std::optional<dp::Flag> fault);
    void triggerWatchdog(Address from);
    BitTime watchdogTime() const { return toBitTime(prm_.watchdogTime(profile_.watchdogBase1Ms), rate_); }
    std::optional<dp::Flag> faultIn(const dp::SetPrm& prm) const;
    void runApplication();
    Bytes visibleInputs();
    bool takeVerdict(const std::function<PrmVerdict(ByteView)>& judge, ByteView data);
    void takeParameters(const dp::SetPrm& prm, Address master);
    void endClass1();
    void applyTsdr();

    fdl::Reply onSlaveDiag(const fdl::Frame& request);
    fdl::Reply onSetPrm(const fdl::Frame& request);
    fdl::Reply onSetExtPrm(const fdl::Frame& request);
    fdl::Reply onChkCfg(const fdl::Frame& request);
    fdl::Reply onGetCfg(const fdl::Frame& request);
    fdl::Reply onSetSlaveAdd(const fdl::Frame& request);
    fdl::Reply onDataExchange(const fdl::Frame& request);
    fdl::Reply onReadInputs(const fdl::Frame& request);
    fdl::Reply onReadOutputs(const fdl::Frame& request);
    fdl::Reply onGlobalControl(const fdl::Frame& request);

    fdl::Slave link_;
    DpProfile profile_;
    BaudRate rate_;

    State state_ = State::WaitPrm;
    dp::SetPrm prm_;
    dp::Diagnosis diagnosis_;
    dp::Diagnosis diagnosisBeforeStart_;
    BitTime diagnosisUpdate_; ///< until then, the slave shows `diagnosisBeforeStart_`
    Bytes blocks_;
    Bytes verdictBlocks_;
    std::vector<Bytes> alarms_; ///< The unacknowledged alarms, each as a whole diagnosis block.
    std::optional<Dpv1Server> dpv1_;
    std::unique_ptr<Application> application_;
    BitTime lastRun_;
    bool hasFixedInputs_ = false;
    bool diagnosisWaiting_ = false;
    bool addressFixed_ = false;
    bool hasClass1_ = false;
    bool hasExtPrm_ = false;
    bool owesStatDiag_ = false;
    bool isSlow_ = false;
    BitTime minTsdr_ = kCharacter;
    BitTime watchdogExpiry_ = kNever;

    Bytes inputs_;
    std::optional<std::size_t> answerLength_;
    Bytes frozenInputs_;
    Bytes outputs_;
    Bytes receivedOutputs_; ///< in sync mode they wait here for the next Sync
};

} // namespace bw::sim
