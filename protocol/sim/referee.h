#pragma once

#include "protocol/fdl/parameters.h"
#include "protocol/sim/bus.h"

namespace bw::sim {

/// Watches a bus and notes every collision and every broken idle, response or slot time.
class Referee {
public:
    /// The referee must exist for as long as the bus runs.
    Referee(Bus& bus, const fdl::Parameters& parameters);
    Referee(const Referee&) = delete;
    Referee& operator=(const Referee&) = delete;
    ~Referee() = default;

    const std::vector<std::string>& violations() const { return violations_; }

private:
    void judge(const Transmission& transmission);

    fdl::Parameters parameters_;
    BitTime lastEnd_{-kNever.bits};
    bool replyExpected_ = false;
    std::vector<std::string> violations_;
};

} // namespace bw::sim
