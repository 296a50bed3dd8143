#include "core/monitor/inquiry.h"

#include <cmath>

namespace bw::core {

QString Inquiry::label(const std::vector<int>& addresses) const {
    return addresses.size() == 1 ? label(addresses.front()) : compose(tr("Stations %1"), listText(addresses));
}

std::vector<int> Inquiry::slavesOf(int master) const {
    std::vector<int> slaves;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (at(address).master == master) {
            slaves.push_back(address);
        }
    }
    return slaves;
}

Finding Inquiry::verdict(Severity severity, Rule rule, std::optional<int> station, const capture::Evidence& evidence,
                         const QString& message, const QString& advice) const {
    Finding finding{.severity = severity,
                    .rule = rule,
                    .message = message,
                    .advice = advice,
                    .station = station,
                    .telegrams = evidence.telegrams,
                    .course = Course{evidence.first, evidence.isOpen ? std::nullopt : std::optional(evidence.last),
                                     evidence.count, statistics.isTimed}};
    if (const std::vector<int> affected = addressesIn(evidence.affected); !affected.empty()) {
        finding.effects.push_back(
            {.severity = Severity::Warning,
             .rule = Rule::ExchangeRefused,
             .message = compose(tr("%1 left data exchange, and had to be started again."), label(affected)),
             .stations = affected});
    }
    return finding;
}

bool Inquiry::isDoubled(int address) const {
    constexpr double kLeastDamage = 0.02;
    constexpr double kChance = 0.001;
    const capture::StationRecord& station = at(address);
    if (!station.garbled) {
        return station.doubleAnswers.count > 0;
    }
    // Would the damage that is seen elsewhere make so long a run by chance? The root allows for damage in bursts.
    const auto others = [&](std::int64_t count) {
        return static_cast<double>(std::max<std::int64_t>(count - station.longestGarbled, 0));
    };
    const double own =
        others(station.illegals.count) / (others(station.illegals.count) + static_cast<double>(station.sent) + 1);
    const double general = static_cast<double>(statistics.illegals.count - station.illegals.count) /
                           static_cast<double>(statistics.telegrams);
    const auto tries = static_cast<double>(station.illegals.count + station.sent + station.silences);
    return station.doubleAnswers ||
           (station.illegals.count >= 4 * station.sent && station.illegals.count > 4 * std::int64_t{station.silences} &&
            general < 0.5) ||
           tries * std::pow(std::max({std::sqrt(own), 2 * general, kLeastDamage}), station.longestGarbled) < kChance;
}

QString timesText(std::int64_t count) {
    return count == 1 ? tr("once") : compose(tr("%1 times"), count);
}

std::vector<int> addressesIn(const capture::Stations& stations) {
    std::vector<int> addresses;
    for (int address = 0; stations.any() && address < kBroadcast.value(); ++address) {
        if (stations.test(address)) {
            addresses.push_back(address);
        }
    }
    return addresses;
}

} // namespace bw::core
