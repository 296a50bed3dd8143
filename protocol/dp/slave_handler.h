#pragma once

#include "protocol/dp/client.h"
#include "protocol/dp/identifiers.h"
#include "protocol/dp/parameter_sets.h"

namespace bw::dp {

/// Brings one slave to data exchange and keeps it there, one message cycle at a time (13.3.1).
class SlaveHandler {
public:
    /// The standard's DEACT, DIAG1, PRM, CFG, DIAG2, DATA and UNLCK.
    enum class State : std::uint8_t { Deactivated, Probe, SendPrm, SendCfg, AwaitReady, Exchange, Unlock };

    /// Without `takeOver`, a slave that another master has locked is left alone.
    explicit SlaveHandler(SlaveSet set, bool takeOver = false);

    /// Runs the next message cycle, or releases a slave that is not active. The handler must outlive the task.
    Task<Outcome<>> step(Client client, bool clear = false);
    /// Clears the outputs and unlocks the slave, if we may have locked it.
    Task<Outcome<>> release(Client client);

    /// New parameters are sent without a pause in the exchange. Another configuration starts the slave anew.
    void load(SlaveSet set);
    void setActive(bool active) { set_.active = active; }
    /// Shorter data is filled up with zeros, and longer data is cut.
    void setOutputs(Bytes outputs);

    const SlaveSet& set() const { return set_; }
    State state() const { return state_; }
    /// From its first exchange until it falls silent or has to be started again.
    bool isExchanging() const { return started_ && !failure_; }
    /// Empty unless it has been started.
    const Bytes& inputs() const { return inputs_; }
    const Bytes& outputs() const { return outputs_; }
    /// The last that the slave sent.
    const std::optional<Diagnosis>& diagnosis() const { return diagnosis_; }
    /// The same with the master's own flags, as Get_Master_Diag tells it.
    Diagnosis diagData() const;
    /// Its bit of System_Diagnostic.
    bool needsAttention() const;
    /// Of the last message cycle.
    const std::optional<Failure>& failure() const { return failure_; }
    /// How many exchanges have succeeded.
    std::int64_t exchanges() const { return exchanges_; }
    std::int64_t diagnoses() const { return diagnoses_; }
    /// Grows whenever anything but the data has changed.
    int revision() const { return revision_; }

private:
    Task<Outcome<>> diagnose(Client client);
    Task<Outcome<>> exchange(Client client, bool clear);
    Task<Outcome<>> sendParameters(Client client);
    Task<Outcome<>> unlock(Client client);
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
    State state_ = State::Deactivated;
    Bytes outputs_;
    Bytes inputs_;
    std::optional<Diagnosis> diagnosis_;
    std::optional<Failure> failure_;
    std::int64_t exchanges_ = 0;
    std::int64_t diagnoses_ = 0;
    int revision_ = 0;
};

} // namespace bw::dp
