#include "core/session/change.h"

#include "core/session/connection.h"

namespace bw::core {

Prompt unlessSimulated(const Connection& connection, Prompt ask) {
    if (connection.isSimulated()) {
        return [](const Question& /*question*/, const std::function<void()>& agree) { agree(); };
    }
    return ask;
}

} // namespace bw::core
