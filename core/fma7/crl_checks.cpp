#include "core/fma7/crl_checks.h"

#include "core/base/text.h"
#include "core/compile/crl_as_read.h"
#include "core/compile/fms_checks.h"

namespace bw::core {
namespace {

bool bearsOn(const Finding& finding, const Project& project, const Station& station) {
    if (finding.stationId == station.id) {
        return !finding.index && finding.rule != Rule::CrefGap;
    }
    const Station* other = finding.stationId ? project.find(*finding.stationId) : nullptr;
    const lli::Entry* entry = other && finding.cref ? other->fms.crl.find(*finding.cref) : nullptr;
    return entry && entry->remoteAddress == station.address &&
           (finding.rule.isAbout(RuleTopic::FmsMismatch) || finding.rule == Rule::PartnerMissing);
}

} // namespace

Findings checkDownload(const Project& project, const Station& station, fma7::Origin origin) {
    Findings findings = checkFms(project);
    std::erase_if(findings, [&](const Finding& finding) { return !bearsOn(finding, project, station); });
    const auto add = [&](Rule rule, int cref, const QString& message) {
        findings.push_back({.rule = rule,
                            .message = compose(tr("%1, CREF %2: %3"), station.label(), cref, message),
                            .station = station.address,
                            .cref = cref,
                            .stationId = station.id,
                            .key = "crl.cref"});
    };
    const lli::Crl crl = asRead(station);
    const bool remote = origin == fma7::Origin::Remote;
    if (remote && crl.find(lli::kManagementCref) && !crl.management()) {
        add(Rule::CrefManagement, lli::kManagementCref,
            tr("over the bus, CREF 1 stays the management connection. Give this entry another CREF."));
    }
    int last = remote ? lli::kManagementCref : 0;
    for (const lli::Entry& entry : crl.entries) {
        if (entry.cref > last + 1) {
            add(Rule::CrefGap, entry.cref,
                compose(tr("there is no CREF %1, and a station takes its CRL only without gaps."), last + 1));
        }
        last = std::max(last, entry.cref);
    }
    return findings;
}

} // namespace bw::core
