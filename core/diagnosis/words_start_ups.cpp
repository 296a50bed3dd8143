#include "core/diagnosis/start_checks.h"
#include "core/diagnosis/words.h"
#include "core/explain/diagnosis.h"

#include <algorithm>

namespace bw::core {
namespace {

/// The first slot in which the master's identifiers are not those that the slave has, once took, or should have.
std::optional<Finding> slotAtFault(const FaultCase& it) {
    const FaultDetails& details = it.details;
    const Bytes ofProject = it.slave() && it.slave()->ident() ? layOut(*it.slave()).cfg : Bytes();
    const std::array candidates{
        std::pair(&details.actualConfiguration, details.configuration == ofProject
                                                    ? tr("Slot %1 holds %2, and the project has %3.")
                                                    : tr("Slot %1 holds %2, and its master sends %3.")),
        std::pair(&details.earlierConfiguration, tr("For slot %1 it once took %2, and its master now sends %3.")),
        std::pair(&ofProject, tr("For slot %1 the project has %2, and its master sends %3."))};
    for (const auto& [right, pattern] : candidates) {
        if (!right->empty() && !details.configuration.empty() && *right != details.configuration) {
            const SlotDifference difference = firstDifference(details.configuration, *right, it.slave());
            return Finding{.message = compose(pattern, difference.slot, difference.other, difference.one),
                           .advice = tr("Change the module, or the master's configuration."),
                           .slot = difference.slot};
        }
        if (!details.actualConfiguration.empty()) {
            break; // It has what it is sent.
        }
    }
    return std::nullopt;
}

/// What the slave's own diagnosis says of a slot, or in the words of its GSD file.
std::optional<Finding> toldBySlave(const FaultCase& it, const dp::Diagnosis& diagnosis) {
    const Station* slave = it.slave();
    for (const Finding& told : explainBlocks(diagnosis, slave, slave ? layOut(*slave) : SlaveLayout())) {
        if (told.slot || (told.severity == Severity::Error && slave && told.advice.isEmpty())) {
            return told;
        }
    }
    return std::nullopt;
}

Finding unexplainedRefusal(const FaultCase& it, const dp::Diagnosis& diagnosis, const dp::SetPrm& prm,
                           const GsdHandle& file) {
    const FaultDetails& details = it.details;
    if (diagnosis.has(dp::Flag::NotSupported) && (prm.sync || prm.freeze)) {
        const QString one = prm.sync ? tr("Its master asks for sync mode, which it does not have.")
                                     : tr("Its master asks for freeze mode, which it does not have.");
        return {.message = prm.sync && prm.freeze
                               ? tr("Its master asks for sync and freeze mode, and it lacks at least one.")
                               : one,
                .advice = tr("Switch that off for it in the master.")};
    }
    if (diagnosis.has(dp::Flag::PrmFault) || diagnosis.has(dp::Flag::NotSupported)) {
        if (file && details.configuration.empty()) {
            return {.message =
                        tr("Its configuration was not heard, so the parameters of its modules could not be checked."),
                    .advice = tr("Check them in the master against its GSD file.")};
        }
        if (file) {
            return {
                .message = compose(tr("They break nothing that the standard or the GSD file %1 demands."), file->name),
                .advice =
                    tr("A module may be another one with the same identifier, or the GSD file of another version.")};
        }
        return {.message = compose(tr("It takes another length than %1 bytes of parameters, or other values."),
                                   prm.userData.size()),
                .advice = tr(
                    "Check that the master uses this device's GSD file, and lists every module. With that file in the "
                    "catalogue, Buswright checks each byte.")};
    }
    if (details.earlierConfiguration == details.configuration) {
        return {.message = compose(tr("It took the same identifiers before, so one of its modules has been pulled, "
                                      "changed or has failed: %1."),
                                   details.configuration),
                .advice = tr("Check that each module sits firmly, or diagnose it online to learn the slot.")};
    }
    return {.message = compose(tr("Its modules are not those that its master sends: %1."), details.configuration),
            .advice = tr(
                "The traffic does not show which modules it has. Compare them with these identifiers, or diagnose it "
                "online to learn the slot.")};
}

/// All that is wrong with what the slave was sent, the surest first.
Findings causesOfRefusal(const FaultCase& it, const dp::Diagnosis& diagnosis, const dp::SetPrm& prm) {
    if (prm.ident != diagnosis.ident) {
        return {{.message = compose(tr("Its ident number is %1, and its master expects %2."),
                                    identText(diagnosis.ident), identText(prm.ident)),
                 .advice = tr("Check its address switch, or give the master the GSD file of this device.")}};
    }
    const GsdHandle file = fileWithIdent(it.slave(), prm.ident);
    const Bytes& cfg = it.details.configuration;
    const bool refusesParameters = diagnosis.has(dp::Flag::PrmFault) || diagnosis.has(dp::Flag::NotSupported);
    Findings causes = refusesParameters ? breachesOfParameters(prm, cfg, file) : Findings();
    if (const auto slot = slotAtFault(it); slot && (causes.empty() || !it.details.actualConfiguration.empty())) {
        causes.insert(causes.begin(), *slot);
    }
    if (const auto told = causes.empty() ? toldBySlave(it, diagnosis) : std::nullopt) {
        causes.push_back(*told);
    }
    if (!refusesParameters || (causes.empty() && !cfg.empty())) {
        append(causes, breachesOfConfiguration(cfg, file));
    }
    if (causes.empty()) {
        causes.push_back(unexplainedRefusal(it, diagnosis, prm, file));
    }
    return causes;
}

/// We have not heard the start-up, so only its diagnosis and its modules can be held against the project.
Finding refusedUnheard(const FaultCase& it, const dp::Diagnosis& diagnosis, Finding finding) {
    const Bytes& actual = it.details.actualConfiguration;
    for (const Finding& told :
         explainDiagnosis(it.station(), diagnosis, it.slave(), actual.empty() ? std::nullopt : std::optional(actual))) {
        if (told.rule == Rule::PrmFault || told.rule == Rule::CfgFault || told.rule == Rule::NotSupported) {
            finding.rule = told.rule;
            finding.message = compose(tr("%1: %2"), it.who(), told.message);
            finding.advice = told.advice;
            finding.slot = told.slot;
            break;
        }
    }
    return finding;
}

Finding refusedStart(const FaultCase& it) {
    constexpr std::size_t kMostNamed = 6;

    const dp::Diagnosis diagnosis = dp::decodeDiagnosis(it.details.data).value_or(dp::Diagnosis());
    const bool refusesParameters = diagnosis.has(dp::Flag::PrmFault) || diagnosis.has(dp::Flag::NotSupported);
    const QString what = refusesParameters ? tr("parameters") : tr("configuration");
    Finding finding = it.says(compose(tr("%1 refused its %2."), it.who(), what));
    finding.rule = refusesParameters ? Rule::PrmFault : Rule::CfgFault;
    const auto prm = dp::decodeSetPrm(it.details.parameters);
    if (!prm) {
        return refusedUnheard(it, diagnosis, finding);
    }
    if (it.scope == Scope::Slaves && diagnosis.has(dp::Flag::NotSupported) && !diagnosis.has(dp::Flag::PrmFault)) {
        finding.rule = Rule::NotSupported;
    }

    if (!it.lasts) {
        finding.message = compose(tr("%1 refused its %2 for a while. Refusals: %3."), it.who(), what, it.count);
    } else if (it.count > 1) {
        finding.message =
            compose(tr("%1 is in a start-up loop: it refused its %2 %3 times."), it.who(), what, it.count);
    }
    const Findings causes = causesOfRefusal(it, diagnosis, *prm);
    QStringList advice;
    for (const Finding& cause : std::span(causes).first(std::min(causes.size(), kMostNamed))) {
        finding.message += ' ' + cause.message;
        if (!finding.slot) {
            finding.slot = cause.slot;
        }
        advice << cause.advice;
    }
    advice.removeDuplicates();
    finding.advice = advice.join(' ').trimmed();
    return finding;
}

Finding foreignIdentifiers(const FaultCase& it) {
    const int ident = it.details.ident.value_or(0);
    Finding finding = it.says(compose(tr("%1 has accepted a doubtful configuration."), it.who()));
    for (const Finding& breach : breachesOfConfiguration(it.details.configuration, fileWithIdent(it.slave(), ident))) {
        finding.message += ' ' + breach.message;
        finding.advice = breach.advice;
    }
    return finding;
}

} // namespace

Finding wordsOnStartUps(const FaultCase& it) {
    switch (it.fault.kind) {
    case FaultKind::RefusedStart: return refusedStart(it);
    case FaultKind::LapsedStart:
        return it.says(compose(tr("%1 is in a start-up loop: it refuses nothing, but does not start."), it.who()),
                       tr("It may need more time than its master gives it. Check its watchdog, and that the master "
                          "uses its GSD file."));
    case FaultKind::NeverStarted:
        return it.says(compose(tr("%1 waits for parameters, and master %2 keeps asking it without ever sending any. "
                                  "Its ident number is %3."),
                               it.who(), it.details.other.value_or(0),
                               identText(dp::decodeDiagnosis(it.details.data).value_or(dp::Diagnosis()).ident)),
                       tr("That master probably expects another device at this address."));
    case FaultKind::ForeignIdentifiers: return foreignIdentifiers(it);
    default:
        return it.says(compose(tr("%1 answers, but refuses %2, so it cannot be started."), it.who(),
                               std::string(it.fault.key.begin(), it.fault.key.end())),
                       tr("It is no DP slave, or its DP side is switched off. Check its address and its settings."));
    }
}

} // namespace bw::core
