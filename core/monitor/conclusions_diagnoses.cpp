// What a slave has reported of itself: see inquiry.h.
#include "core/explain/diagnosis.h"
#include "core/monitor/inquiry.h"

namespace bw::core {
namespace {

using dp::Flag;

/// The faults in a diagnosis, without those of its start-up.
Findings faultsIn(dp::Diagnosis diagnosis, int address, const Project* project) {
    for (const Flag other : {Flag::PrmFault, Flag::CfgFault, Flag::NotSupported, Flag::StatDiag}) {
        diagnosis.set(other, false);
    }
    return troublesIn(diagnosis, address, project, std::nullopt);
}

/// What one block says by itself, and still says beside the other blocks, which may tell the same in more detail.
Findings messagesOf(const capture::ReportedBlock& reported, int address, const Project* project) {
    dp::Diagnosis diagnosis = *dp::decodeDiagnosis(reported.diagnosis);
    const Findings ofAll = faultsIn(diagnosis, address, project);
    diagnosis.extended = reported.block;
    Findings own = faultsIn(diagnosis, address, project);
    std::erase_if(own, [&](const Finding& finding) {
        return finding.rule == Rule::WrongIdent || std::ranges::count(ofAll, finding) == 0;
    });
    return own;
}

/// Several blocks can give one message, as when a block that lists modules gains a second.
void fold(Findings& findings, const Finding& finding) {
    const auto same = std::ranges::find_if(findings, [&](const Finding& other) { return other.isSameFault(finding); });
    if (same == findings.end()) {
        findings.push_back(finding);
        return;
    }
    Course& course = *same->course;
    const Course& more = *finding.course;
    const bool isApart = course.went && *course.went < more.came;
    course.count = isApart ? course.count + more.count : std::max(course.count, more.count);
    course.came = std::min(course.came, more.came);
    course.went = course.went && more.went ? std::max(course.went, more.went) : std::nullopt;
    same->severity = std::min(same->severity, finding.severity);
}

} // namespace

Findings concludeOnDiagnoses(const Inquiry& inquiry, int address) {
    const capture::StationRecord& slave = inquiry.at(address);
    Findings findings;
    for (const capture::ReportedBlock& reported : slave.blocks) {
        // The finding about a refused start quotes the diagnosis.
        if (slave.refusedStarts && reported.diagnosis == slave.refusingDiagnosis.data) {
            continue;
        }
        for (const Finding& told : messagesOf(reported, address, inquiry.project)) {
            const capture::Evidence& evidence = reported.evidence;
            Finding finding = inquiry.verdict(evidence.isOpen ? told.severity : Severity::Warning,
                                              Rule::DeviceDiagnosis, address, evidence, told.message, told.advice);
            finding.rule = told.rule;
            finding.slot = told.slot;
            finding.key = told.message;
            fold(findings, finding);
        }
    }
    if (const auto diagnosis = dp::decodeDiagnosis(slave.diagnosis.data); diagnosis && !slave.refusedStarts.isOpen) {
        for (const Finding& told : faultsIn(*diagnosis, address, inquiry.project)) {
            if (told.rule == Rule::WrongIdent) {
                findings.push_back(told);
                findings.back().telegrams = {slave.diagnosis.number};
            }
        }
    }
    for (Finding& finding : findings) {
        const std::int64_t count = finding.course ? finding.course->count : 1;
        if (finding.isOver() || count > 1) {
            finding.message +=
                ' ' + compose(finding.isOver() ? tr("It came %1, and has gone.") : tr("It came %1, and is there now."),
                              timesText(count));
        }
    }
    if (const capture::Evidence& notReady = slave.staticDiagnosis) {
        findings.push_back(inquiry.verdict(
            Severity::Warning, Rule::StaticDiagnosis, address, notReady,
            compose(notReady.isOpen ? tr("%1 cannot supply valid data, and asks to be diagnosed until it can.")
                                    : tr("%1 could not supply valid data for a while."),
                    inquiry.label(address)),
            tr("Check the device's load voltage and its backplane.")));
    }
    return findings;
}

} // namespace bw::core
