#include "core/session/procedure.h"

#include "core/explain/bus_errors.h"

#include <atomic>
#include <thread>

namespace bw::core {

std::unexpected<Error> Online::unanswered(Address station, fdl::Status status) const {
    if (status == fdl::Status::DS) {
        return link.interruption();
    }
    return std::unexpected(station == link.address()
                               ? explainOwnAddress(station)
                               : explainSilence(station, link.master(), project(), link.answersLate(station)));
}

Task<> offBusThread(Link& link, std::function<void()> work) {
    const UseCount::Use working = link.backgroundWork().use();
    std::atomic<bool> isDone = false;
    const std::jthread worker([&] {
        work();
        isDone = true;
    });
    co_await link.until([&] { return isDone.load(); });
}

} // namespace bw::core
