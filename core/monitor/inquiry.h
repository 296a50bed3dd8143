#pragma once

#include "core/base/text.h"
#include "core/model/project.h"
#include "protocol/capture/statistics.h"

/// What the parts of `explainTraffic` share.
namespace bw::core {

/// The traffic that is being judged, with the names for its stations.
struct Inquiry {
    const capture::Statistics& statistics;
    const Project* project; ///< may be null

    const capture::StationRecord& at(int address) const { return statistics.stations.at(address); }
    QString label(int address) const { return labelOf(address, project); }
    /// "Station 8 (Conveyor)", or "Stations 8, 12, 14"
    QString label(const std::vector<int>& addresses) const;
    /// The slaves that this master has run.
    std::vector<int> slavesOf(int master) const;

    /// A finding with the course and the telegrams of `evidence`. The slaves that it has affected become its effects.
    Finding verdict(Severity severity, Rule rule, std::optional<int> station, const capture::Evidence& evidence,
                    const QString& message, const QString& advice = {}) const;
    /// Whether two stations seem to share this address.
    bool isDoubled(int address) const;
};

/// An error while it lasts, and a warning afterwards.
inline Severity severityOf(const capture::Evidence& evidence) {
    return evidence.isOpen ? Severity::Error : Severity::Warning;
}
/// "once", or "3 times"
QString timesText(std::int64_t count);
std::vector<int> addressesIn(const capture::Stations& stations);

// Each is in the file of its name: conclusions_outages.cpp, and so on.
Findings concludeOnOutages(const Inquiry& inquiry);
Findings concludeOnRing(const Inquiry& inquiry);
Findings concludeOnNoise(const Inquiry& inquiry);
Findings concludeOnTiming(const Inquiry& inquiry);
Findings concludeOnDp(const Inquiry& inquiry, int address);
Findings concludeOnDiagnoses(const Inquiry& inquiry, int address);
Findings concludeOnSignals(const Inquiry& inquiry, int address);

} // namespace bw::core
