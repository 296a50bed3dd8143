#pragma once

#include "core/session/change.h"

namespace bw::test {

/// The procedure of a change to which the user agrees.
template <class T>
core::Procedure<T> agreed(const core::Change<T>& change) {
    core::Procedure<T> procedure;
    change.propose([](const core::Question& /*question*/, const std::function<void()>& agree) { agree(); },
                   [&](const core::Procedure<T>& given) { procedure = given; });
    return procedure;
}

} // namespace bw::test
