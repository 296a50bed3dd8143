#pragma once

#include "protocol/dp/client.h"
#include "protocol/dp/identifiers.h"

namespace bw::dp {

/// What a master must know to run one slave.
struct SlaveSetup {
    Address address;
    SetPrm prm;
    Bytes cfg;
};

/// Brings one slave to data exchange and keeps it there, one message cycle at a time (13.3.1).
class SlaveHandler {
public:
    /// The standard's DIAG1, PRM, CFG, DIAG2 and DATA.
    enum class State : std::uint8_t { Probe, SendPrm, SendCfg, AwaitReady, Exchange };

    /// Without `takeOver`, a slave that another master has locked is left alone.
    explicit SlaveHandler(SlaveSetup setup, bool takeOver = false);

    /// Runs the next message cycle. The handler must outlive the task.
    Task<Outcome<Done>> step(Client client);

    /// Clears the outputs and unlocks the slave, if we may have locked it.
    Task<Outcome<Done>> release(Client client);

    /// Shorter data is filled up with zeros, and longer data is cut.
    void setOutputs(Bytes outputs);

    const SlaveSetup& setup() const { return setup_; }
    State state() const { return state_; }
    const Bytes& inputs() const { return inputs_; }
    const std::optional<Diagnosis>& diagnosis() const { return diagnosis_; }
    /// How many exchanges have succeeded.
    std::int64_t exchanges() const { return exchanges_; }

private:
    Task<Outcome<Done>> diagnose(Client client);
    Task<Outcome<Done>> exchange(Client client);
    State stateAfter(const Diagnosis& diagnosis) const;

    SlaveSetup setup_;
    Configuration lengths_;
    bool takeOver_;
    bool locked_ = false;
    State state_ = State::Probe;
    Bytes outputs_;
    Bytes inputs_;
    std::optional<Diagnosis> diagnosis_;
    std::int64_t exchanges_ = 0;
};

} // namespace bw::dp
