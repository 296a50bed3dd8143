#pragma once

#include "protocol/dp/client.h"
#include "protocol/dp/identifiers.h"
#include "protocol/dp/parameter_sets.h"

namespace bw::dp {

/// Brings one slave to data exchange and keeps it there, one message cycle at a time (DIN 19245-3, 13.3.1).
class SlaveHandler {
public:
    /// DIN 19245-3 calls these states DEACT, DIAG1, PRM, CFG, DIAG2, DATA and UNLCK. SendExtPrm is from DP-V1.
    enum class State : std::uint8_t { Deactivated, Probe, SendPrm, SendExtPrm, SendCfg, AwaitReady, Exchange, Unlock };

    /// Without `takeOver`, a slave that another master has locked is left alone.
    explicit SlaveHandler(SlaveSet set, bool takeOver = false);

    /// Runs the next message cycle, or releases a slave that is not active. The handler must outlive the task.
    Task<Outcome<>> step(Client client, bool clear = false);
    /// Clears the outputs and unlocks the slave, if we may have locked it.
    Task<Outcome<>> release(Client client);

    /// Loads a parameter set. New parameters are sent without leaving data exchange, unless they need a restart. The
    /// outputs are then zero.
    void load(SlaveSet set);
    void setActive(bool active) { set_.active = active; }
    /// Shorter data is filled up with zeros, and longer data is cut.
    void setOutputs(Bytes outputs);

    /// Fetches the diagnosis as if the slave had announced one.
    void askForDiagnosis() { isDiagnosisAnnounced_ = started_; }

    const SlaveSet& set() const { return set_; }
    State state() const { return state_; }
    /// True from the slave's first data exchange until it falls silent or has to be restarted.
    bool isExchanging() const { return started_ && !failure_; }
    /// True from the first outputs that we send until the slave shows that it has dropped them.
    bool mayHoldOutputs() const { return mayHoldOutputs_; }
    /// Returns the slave's latest inputs. They are empty until data exchange has started.
    const Bytes& inputs() const { return inputs_; }
    const Bytes& outputs() const { return outputs_; }
    /// Returns the last diagnosis that the slave sent.
    const std::optional<Diagnosis>& diagnosis() const { return diagnosis_; }
    /// Returns the last diagnosis with the master's own flags added, as Get_Master_Diag reports it.
    Diagnosis diagData() const;
    /// Whether the slave's bit in System_Diagnostic is set.
    bool needsAttention() const;
    /// Returns why the last message cycle failed, or nothing if it succeeded.
    const std::optional<Failure>& failure() const { return failure_; }
    /// How many exchanges have succeeded.
    std::int64_t exchanges() const { return exchanges_; }
    /// How many diagnoses were fetched because the running slave had announced them. Only these bring new alarms.
    std::int64_t announcedDiagnoses() const { return announcedDiagnoses_; }
    /// How often the slave has been sent its configuration.
    std::int64_t starts() const { return starts_; }
    /// Returns a counter that grows whenever anything changes other than the input and output data.
    int revision() const { return revision_; }

private:
    Task<Outcome<>> diagnose(Client client);
    Task<Outcome<>> exchange(Client client, bool clear);
    Task<Outcome<>> sendParameters(Client client);
    Task<Outcome<>> unlock(Client client);
    Outcome<> noteBadAnswer(const Failure& failure);
    bool isStillStarting(const Diagnosis& diagnosis) const;
    State stateAfter(const Diagnosis& diagnosis) const;
    State stateAfter(const Failure& failure) const;
    void enter(State state);
    void dropInputs();

    SlaveSet set_;
    Configuration lengths_;
    bool takeOver_;
    std::optional<SetPrm> lockedWith_;
    bool newPrm_ = false;
    bool newCfg_ = false;
    bool started_ = false;
    bool isDiagnosisAnnounced_ = false;
    std::optional<int> pollsSinceCfg_; ///< until the slave has taken its start, or refused it
    bool mayHoldOutputs_ = false;
    bool lastAnswerWasBad_ = false;
    /// Stands, and keeps the outputs at zero, until `goodAnswersOwed_` is down to nothing.
    std::optional<Failure> badAnswer_;
    int goodAnswersOwed_ = 0;
    State state_ = State::Deactivated;
    Bytes outputs_;
    Bytes inputs_;
    std::optional<Diagnosis> diagnosis_;
    std::optional<Failure> failure_;
    std::int64_t exchanges_ = 0;
    std::int64_t announcedDiagnoses_ = 0;
    std::int64_t starts_ = 0;
    int revision_ = 0;
};

} // namespace bw::dp
