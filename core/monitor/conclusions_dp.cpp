// What the traffic shows about one DP slave: see conclusions.h.
#include "core/base/text.h"
#include "core/explain/diagnosis.h"
#include "core/monitor/conclusions.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using capture::StationRecord;
using dp::Flag;

QString timeText(capture::Time time) {
    return millisecondsText(std::chrono::duration<double, std::milli>(time).count());
}

struct Case {
    const StationRecord& record;
    int address;
    const Project* project;
    const Station* planned;

    QString label() const { return labelOf(address, project); }

    /// The slave's watchdog time. Zero if it is off or unknown.
    std::chrono::milliseconds watchdog() const {
        if (const auto prm = dp::decodeSetPrm(record.parameters.data)) {
            return prm->watchdogTime(planned && planned->hasWatchdogBaseBit());
        }
        return planned && record.cycle.count > 0 ? std::chrono::milliseconds(planned->dp.watchdogMs.value_or(0)) : 0ms;
    }
};

/// The first slot in which the master's identifiers are not those that the slave has, once took, or should have.
std::optional<Finding> slotAtFault(const Case& slave) {
    const StationRecord& record = slave.record;
    const Bytes ofProject = slave.planned ? layOut(*slave.planned).cfg : Bytes();
    const Bytes& known =
        record.actualConfiguration ? record.actualConfiguration.data : record.acceptedConfiguration.data;
    const Bytes& right =
        known.empty() || (known == record.configuration.data && !record.actualConfiguration) ? ofProject : known;
    if (right.empty() || !record.configuration || right == record.configuration.data) {
        return std::nullopt;
    }
    const auto mismatch = firstDifference(record.configuration.data, right, slave.planned);
    QString pattern = &right == &ofProject ? tr("For slot %1 the project has %2, and its master sends %3.")
                                           : tr("For slot %1 it once took %2, and its master now sends %3.");
    pattern = record.actualConfiguration ? tr("Slot %1 holds %2, and its master sends %3.") : pattern;
    return Finding{.message = compose(pattern, mismatch.slot, mismatch.other, mismatch.one),
                   .advice = tr("Change the module, or the master's configuration."),
                   .slot = mismatch.slot};
}

Finding causeOfRefusal(const Case& slave, const dp::Diagnosis& diagnosis) {
    const auto prm = dp::decodeSetPrm(slave.record.parameters.data);
    if (prm && prm->ident != diagnosis.ident) {
        return {.message = compose(tr("Its ident number is %1, and its master expects %2."), identText(diagnosis.ident),
                                   identText(prm->ident)),
                .advice = tr("Check its address switch, or give the master the GSD file of this device.")};
    }
    if (diagnosis.has(Flag::NotSupported) && prm && (prm->sync || prm->freeze)) {
        return {.message = tr("Its master asks for sync or freeze mode, which it does not have."),
                .advice = tr("Switch those off for it in the master.")};
    }
    if (const auto slot = slotAtFault(slave)) {
        return *slot;
    }
    for (const Finding& told :
         explainBlocks(diagnosis, slave.planned, slave.planned ? layOut(*slave.planned) : SlaveLayout())) {
        if (told.slot) {
            return told;
        }
    }
    if (diagnosis.has(Flag::CfgFault)) {
        return {.message = compose(tr("Its modules are not those that its master sends: %1."),
                                   slave.record.configuration.data),
                .advice = tr("Nobody has asked for its own identifiers. Compare the modules with these, or diagnose it "
                             "online to learn the slot.")};
    }
    return {.message = compose(tr("It takes another length than %1 bytes of parameters, or other values."),
                               prm ? prm->userData.size() : 0),
            .advice = tr("Check that the master uses this device's GSD file, and lists every module.")};
}

Finding refusedStart(const Case& slave) {
    const StationRecord& record = slave.record;
    const dp::Diagnosis diagnosis = *dp::decodeDiagnosis(record.refusingDiagnosis.data);
    const bool isAboutParameters = diagnosis.has(Flag::PrmFault) || diagnosis.has(Flag::NotSupported);
    const QString what = isAboutParameters ? tr("parameters") : tr("configuration");
    Finding finding{record.isRefusing ? Severity::Error : Severity::Warning,
                    isAboutParameters ? Rule::PrmFault : Rule::CfgFault};
    if (record.isRefusing) {
        const Finding cause = causeOfRefusal(slave, diagnosis);
        finding.message = record.refusedStarts.count > 1
                              ? compose(tr("%1 is in a start-up loop: it refused its %2 %3 times."), slave.label(),
                                        what, record.refusedStarts.count)
                              : compose(tr("%1 refused its %2."), slave.label(), what);
        finding.message += ' ' + cause.message;
        finding.advice = cause.advice;
        finding.slot = cause.slot;
    } else {
        finding.message = compose(tr("%1 refused its %2 at first, and has started since. Refusals: %3."), slave.label(),
                                  what, record.refusedStarts.count);
    }
    finding.telegrams = record.refusedStarts.telegrams;
    for (const capture::Seen* seen : {&record.parameters, &record.configuration, &record.actualConfiguration}) {
        if (*seen && record.isRefusing) {
            finding.telegrams.push_back(seen->number);
        }
    }
    return finding;
}

Finding refusedExchange(const Case& slave) {
    const StationRecord& record = slave.record;
    Finding finding{.severity =
                        record.isRefusing || record.refusedExchanges.count > 1 ? Severity::Error : Severity::Warning,
                    .rule = Rule::ExchangeRefused,
                    .telegrams = record.refusedExchanges.telegrams};
    const std::chrono::milliseconds watchdog = slave.watchdog();
    if (record.refusal == fdl::Status::RR) {
        finding.message =
            compose(tr("%1 refuses data exchange (RR): it has no room for the %2 output bytes that it is sent."),
                    slave.label(), record.outputBytes.value_or(0));
        finding.advice = tr("The master's data length must be that of the modules.");
    } else if (record.refusal == fdl::Status::UE) {
        finding.message = compose(tr("%1 refuses data exchange (UE): it has an internal fault."), slave.label());
        finding.advice = tr("Restart it, and replace it if that stays.");
    } else {
        finding.message = compose(tr("%1 refused data exchange (RS) after it had been started: it has gone back to "
                                     "waiting for parameters. Refusals: %2."),
                                  slave.label(), record.refusedExchanges.count);
        finding.advice = (watchdog > 0ms ? compose(tr("Most likely its watchdog of %1 ms ran out, as its master polled "
                                                      "it too seldom: lengthen that. Else"),
                                                   watchdog.count())
                                         : tr("Its watchdog may have run out. Else")) +
                         ' ' +
                         tr("its power dipped, it was sent outputs of a wrong length, or another master took it.");
    }
    return finding;
}

std::optional<Finding> nearWatchdog(const Case& slave) {
    constexpr auto kCoarseness = 20ms; // of a USB adapter's time stamps
    const StationRecord& record = slave.record;
    const capture::Time watchdog = slave.watchdog();
    const bool isAlwaysNear = record.cycle.mean() * 2 > watchdog;
    if (watchdog == 0ms || (!isAlwaysNear && (record.longestRequestGap - kCoarseness) * 5 < watchdog * 4)) {
        return std::nullopt;
    }
    const bool hasRunOut = record.longestRequestGap - kCoarseness > watchdog;
    return Finding{
        .severity = hasRunOut ? Severity::Error : Severity::Warning,
        .rule = Rule::WatchdogNear,
        .message = compose(isAlwaysNear ? tr("%1 has a watchdog of %2, and is polled only every %3.")
                                        : tr("%1 has a watchdog of %2, and went without a poll for %3."),
                           slave.label(), timeText(watchdog),
                           timeText(isAlwaysNear ? record.cycle.mean() : record.longestRequestGap)),
        .advice = compose(hasRunOut ? tr("That has switched its outputs off. Set its watchdog to at least %1.")
                                    : tr("One late cycle switches its outputs off. Set its watchdog to at least %1."),
                          timeText(record.longestRequestGap * 3)),
        .telegrams = {record.neglectedAt}};
}

} // namespace

Findings explainSlave(const capture::Statistics& statistics, int address, const Project* project) {
    const StationRecord& record = statistics.stations.at(address);
    const Station* planned = project ? project->at(address) : nullptr;
    const Case slave{record, address, project, planned && planned->isDpSlave() ? planned : nullptr};
    Findings findings;
    if (record.refusedStarts) {
        findings.push_back(refusedStart(slave));
    }
    if (record.refusedExchanges && !(record.refusedStarts && record.isRefusing)) { // else the refused start covers it
        findings.push_back(refusedExchange(slave));
    }
    if (const auto tight = statistics.isTimed ? nearWatchdog(slave) : std::nullopt) {
        findings.push_back(*tight);
    }
    if (auto diagnosis = dp::decodeDiagnosis(record.diagnosis.data);
        diagnosis && !record.isSilent && !record.isRefusing) {
        for (const Flag fromEarlier : {Flag::PrmFault, Flag::CfgFault, Flag::NotSupported}) {
            diagnosis->set(fromEarlier, false);
        }
        for (Finding finding : troublesIn(*diagnosis, address, project, std::nullopt)) {
            finding.telegrams = {record.diagnosis.number};
            findings.push_back(std::move(finding));
        }
    }
    for (Finding& finding : findings) {
        finding.station = address;
        std::ranges::sort(finding.telegrams);
    }
    return findings;
}

} // namespace bw::core
