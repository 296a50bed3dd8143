#include "protocol/fdl/guest.h"

namespace bw::fdl {

bool Guest::mayAnswer(const Survey& survey, Address own) const {
    // A slave that no master uses is heard only when the GAP poll reaches it. So one poll of our address must pass
    // unanswered before we know that the address is free.
    return force || (survey.unanswered(own) > 0 && survey.slotTime() >= neededSlotTime - tolerance);
}

std::optional<Obstacle> Guest::obstacle(const Survey& survey, BitTime waited) const {
    constexpr std::size_t kEnoughSamples = 9;
    if (force) {
        return std::nullopt;
    }
    const bool timeIsUp = waited >= patience;
    if (timeIsUp || survey.slotTimeSamples() >= kEnoughSamples) {
        if (const auto slotTime = survey.slotTime(); slotTime && *slotTime < neededSlotTime - tolerance) {
            return Obstacle::TooSlow;
        }
    }
    return timeIsUp ? std::optional(Obstacle::NotInvited) : std::nullopt;
}

} // namespace bw::fdl
