#pragma once

#include "protocol/base/bytes.h"

#include <algorithm>
#include <cstdlib>

/// One way into each parser that we wrote, for libFuzzer and for the tests alike.
namespace bw::fuzz {

struct Target {
    const char* name;
    /// Says whether it made sense of the input. It aborts where a promise is broken.
    bool (*run)(ByteView input);
    std::vector<Bytes> (*seeds)();
};

std::vector<Target> fileTargets();
std::vector<Target> importTargets();
std::vector<Target> learningTargets();
std::vector<Target> wireTargets();

inline std::vector<Target> targets() {
    std::vector<Target> all = fileTargets();
    std::ranges::copy(importTargets(), std::back_inserter(all));
    std::ranges::copy(learningTargets(), std::back_inserter(all));
    std::ranges::copy(wireTargets(), std::back_inserter(all));
    return all;
}

inline void require(bool promise) {
    if (!promise) {
        std::abort();
    }
}

} // namespace bw::fuzz
