#include "core/compile/cable_checks.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"

namespace bw::core {

int longestSegment(BaudRate rate) {
    using enum BaudRate;
    for (const auto& [upTo, metres] : {std::pair(K93_75, 1200), {K187_5, 1000}, {K500, 400}, {M1_5, 200}}) {
        if (rate <= upTo) {
            return metres;
        }
    }
    return 100;
}

Findings checkCable(const Project& project) {
    constexpr int kMostInSegment = 32; // A repeater counts too.
    Findings all;
    const Station* before = nullptr;
    std::int64_t metres = 0;
    int loads = 0;
    for (const Station* station : project.alongCable()) {
        const Place& place = station->place;
        const StationFindings findings(*station, all);
        if (!place.cablePosition) {
            if (before) {
                findings.add(Severity::Note, Rule::CableOrder, "cable_position",
                             tr("it has no position on the cable, so it is left out when a break is located."));
            }
            continue;
        }
        if (before && before->place.cablePosition == place.cablePosition) {
            findings.warning(Rule::CableOrder, "cable_position",
                             compose(tr("station %1 has the same position on the cable."), before->address));
        }
        if (place.cableMetres.value_or(0) < 0) {
            findings.warning(Rule::CableLong, "cable_m", tr("the length of its cable cannot be negative."));
        }
        metres = place.repeaterBefore ? 0 : metres;
        loads = place.repeaterBefore ? 1 : loads;
        const int longest = longestSegment(project.rate);
        const std::int64_t sum = metres + std::max(place.cableMetres.value_or(0), 0);
        if (std::exchange(metres, sum) <= longest && sum > longest) {
            findings.warning(Rule::CableLong, "cable_m",
                             compose(tr("its segment is %1 m long up to here, and %2 allows %3 m. Put a repeater "
                                        "before it, or choose a lower rate."),
                                     sum, project.rate, longest));
        }
        if (++loads == kMostInSegment + 1) {
            findings.warning(
                Rule::SegmentCrowded, "repeater_before",
                compose(tr("its segment has more than %1 stations and repeaters. Put a repeater before it."),
                        kMostInSegment));
        }
        before = station;
    }
    return all;
}

} // namespace bw::core
