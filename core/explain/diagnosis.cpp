#include "core/explain/diagnosis.h"

#include "core/base/text.h"
#include "core/explain/pa_values.h"

#include <algorithm>

namespace bw::core {
namespace {

using dp::Flag;

bool startsWith(ByteView bytes, ByteView start) {
    return !start.empty() && bytes.size() >= start.size() && std::ranges::equal(bytes.first(start.size()), start);
}

QString moduleText(const gsd::Module* module, ByteView cfg) {
    return module ? compose(QStringLiteral("%1 (%2)"), module->name, cfg) : toText(cfg);
}

/// The module that the slave's identifiers start with. Several may have the same bytes: then none is named.
QString actualModuleText(const Station& planned, ByteView actual) {
    std::vector<const gsd::Module*> matches;
    for (const gsd::Module& module :
         planned.gsd ? std::span(planned.gsd->device.modules) : std::span<const gsd::Module>()) {
        if (startsWith(actual, module.cfg)) {
            matches.push_back(&module);
        }
    }
    return matches.size() == 1 ? moduleText(matches[0], matches[0]->cfg) : toText(dp::firstIdentifier(actual));
}

Finding configurationFault(const Station* planned, const std::optional<Bytes>& actualCfg) {
    Finding finding{.rule = Rule::CfgFault, .message = tr("It refused its configuration.")};
    if (!actualCfg || !planned) {
        finding.advice =
            actualCfg
                ? compose(tr("The master must send the identifiers of the modules that are plugged: %1."), *actualCfg)
                : tr("The master's modules must be those that are plugged, in the same order.");
    } else if (const auto difference = moduleDifference(*planned, *actualCfg)) {
        finding.slot = difference->slot;
        finding.message = compose(tr("It refused its configuration: %1."), difference->text);
        finding.advice = tr("Change the module or the project.");
    } else {
        finding.advice = tr("Its modules are those of this project, so the master that tried last has other ones.");
    }
    return finding;
}

/// What the project asks for, and the GSD file does not promise.
QStringList doubtfulModes(const Station& planned) {
    QStringList modes;
    for (const auto& [asked, key, name] : {std::tuple(planned.dp.sync, gsd::Key::Sync, tr("sync mode")),
                                           {planned.dp.freeze, gsd::Key::Freeze, tr("freeze mode")}}) {
        if (asked && !(planned.gsd && planned.gsd->device.settings.flag(key))) {
            modes << name;
        }
    }
    return modes;
}

Finding unsupportedMode(const Station* planned) {
    const QStringList modes = planned ? doubtfulModes(*planned) : QStringList();
    return {Severity::Error, Rule::NotSupported,
            modes.isEmpty() ? tr("It was asked for a function that it does not have.")
                            : compose(tr("It refused its parameters: it does not have %1."), modes.join(tr(" or "))),
            tr("Switch off sync and freeze mode for it in the master.")};
}

Finding parameterFault(const Station* planned, const SlaveLayout& layout, const std::optional<Bytes>& actualCfg) {
    Finding finding{Severity::Error, Rule::PrmFault, tr("It refused its parameters."),
                    tr("Check that the master uses this device's GSD file, lists every module, and sets only values "
                       "that the device has.")};
    if (!planned) {
        return finding;
    }
    if (const auto difference = actualCfg ? moduleDifference(*planned, *actualCfg) : std::nullopt) {
        finding.slot = difference->slot;
        finding.message = compose(tr("It refused its parameters, which are for other modules: %1."), difference->text);
        finding.advice = compose(tr("Its identifiers are %1, and the project's %2. Change the modules or the project."),
                                 *actualCfg, layout.cfg);
    } else if (actualCfg && planned->gsd) {
        finding.advice =
            compose(tr("Its ident number and identifiers are the project's, so it takes another length than "
                       "%1 bytes of parameters, or other values. A module may be another one with the "
                       "same identifier, or the GSD file of another version."),
                    layout.userPrm.size());
    } else if (actualCfg) {
        finding.advice =
            compose(tr("Its ident number and identifiers are the project's, so it takes another length than "
                       "%1 bytes of parameters, or other values. Give the station its GSD file."),
                    layout.userPrm.size());
    }
    return finding;
}

Findings explainFlags(const dp::Diagnosis& diagnosis) {
    Findings findings;
    const auto add = [&](bool present, Severity severity, Rule rule, const QString& message,
                         const QString& advice = {}) {
        if (present) {
            findings.push_back({severity, rule, message, advice});
        }
    };
    const auto has = [&](Flag flag) { return diagnosis.has(flag); };
    using enum Severity;
    add(has(Flag::StationNonExistent), Error, Rule::NoAnswer, tr("It does not answer its master."));
    add(has(Flag::InvalidSlaveResponse), Error, Rule::BadAnswer,
        tr("It gave its master an answer that makes no sense."));
    add(has(Flag::ExtDiagOverflow), Warning, Rule::DiagnosisOverflow,
        tr("It has more to report than fits into one diagnosis."), tr("Mend what is shown, and read it again."));
    add(has(Flag::StatDiag), Warning, Rule::StaticDiagnosis,
        tr("It cannot supply valid data, and asks to be diagnosed until it can."),
        tr("This is usual just after a start. If it stays, check the device's load voltage and its backplane."));
    add(has(Flag::Deactivated), Note, Rule::Deactivated, tr("Its master has it switched off."));
    add(has(Flag::PrmReq), Note, Rule::NeedsParameters, tr("It is waiting for parameters: no master has started it."));
    add(has(Flag::StationNotReady) && !has(Flag::PrmReq), Note, Rule::NotReady,
        tr("It has its parameters, and is not ready to exchange data yet."));
    if (!has(Flag::PrmReq) && !has(Flag::StationNotReady) && !has(Flag::StatDiag) && diagnosis.owner) {
        add(true, Note, Rule::DataExchange,
            compose(has(Flag::WdOn)
                        ? tr("It exchanges data with master %1, with its watchdog on.")
                        : tr("It belongs to master %1. Its watchdog is off, so it stays that way if the master stops."),
                    *diagnosis.owner));
    }
    add(has(Flag::SyncMode), Note, Rule::SyncMode, tr("Its outputs are held until the next Sync command."));
    add(has(Flag::FreezeMode), Note, Rule::FreezeMode, tr("Its inputs are frozen until the next Freeze command."));
    return findings;
}

} // namespace

Findings explainDiagnosis(int address, const dp::Diagnosis& diagnosis, const Station* planned,
                          const std::optional<Bytes>& actualCfg) {
    Findings findings;
    Station stranger;
    if (planned && planned->ident().value_or(diagnosis.ident) != diagnosis.ident) {
        findings.push_back(
            {.rule = Rule::WrongIdent,
             .message = compose(tr("It is another device than the project's: its ident number is %1, not %2."),
                                identText(diagnosis.ident), identText(*planned->ident())),
             .advice = pa::isProfileIdent(diagnosis.ident)
                           ? paIdentText(diagnosis.ident)
                           : tr("Check its address switch, or give the station the GSD file of this device.")});
        stranger.textsFrom = planned->textsFrom;
        planned = &stranger; // the texts of the planned device would mislead
    }
    const SlaveLayout layout = planned ? layOut(*planned) : SlaveLayout();
    // A station that only lends texts says nothing of the modules that should be there.
    const Station* configured = planned && (planned->gsd || planned->ident()) ? planned : nullptr;
    if (diagnosis.has(Flag::PrmFault)) {
        findings.push_back(parameterFault(configured, layout, actualCfg));
    }
    if (diagnosis.has(Flag::NotSupported)) {
        findings.push_back(unsupportedMode(configured));
    }
    if (diagnosis.has(Flag::CfgFault)) {
        findings.push_back(configurationFault(configured, actualCfg));
    }
    append(findings, explainFlags(diagnosis)); // first, as start-up faults matter more than module faults
    append(findings, explainBlocks(diagnosis, planned, layout));
    if (findings.empty()) {
        findings.push_back({Severity::Note, Rule::NoFault, tr("It reports no fault.")});
    }
    for (Finding& finding : findings) {
        finding.station = address;
    }
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    return findings;
}

void lendTexts(Project& names, int address, int ident, const GsdLookup& lookup) {
    const Station* known = names.at(address);
    const GsdHandle file = !lookup || (known && known->gsd && known->ident() == ident) ? nullptr : lookup(ident);
    if (file) {
        names.find(known ? known->id : names.add({.address = address, .name = toText(file->device.model())}))
            ->textsFrom = file;
    }
}

std::optional<ModuleDifference> moduleDifference(const Station& planned, ByteView actualCfg) {
    const SlaveLayout layout = layOut(planned);
    ByteView rest = actualCfg;
    auto slot = layout.modules.begin();
    for (; slot != layout.modules.end() && startsWith(rest, slot->cfg); ++slot) {
        rest = rest.subspan(slot->cfg.size());
    }
    if (slot == layout.modules.end() && rest.empty()) {
        return std::nullopt;
    }
    const int number = planned.slotNumber(slot - layout.modules.begin());
    return ModuleDifference{
        number, compose(tr("slot %1 holds %2, the project has %3"), number,
                        rest.empty() ? tr("nothing") : actualModuleText(planned, rest),
                        slot == layout.modules.end() ? tr("nothing") : moduleText(slot->module, slot->cfg))};
}

SlotDifference firstDifference(ByteView one, ByteView other, const Station* planned) {
    const Station station = planned ? *planned : Station();
    const SlaveLayout layout = layOut(station);
    std::size_t position = 0;
    const auto pieceOf = [&](ByteView rest) {
        const bool isPlanned = position < layout.modules.size() && startsWith(rest, layout.modules[position].cfg);
        return isPlanned ? ByteView(layout.modules[position].cfg) : dp::firstIdentifier(rest);
    };
    for (; !one.empty() && startsWith(other, pieceOf(one)); ++position) {
        other = other.subspan(pieceOf(one).size());
        one = one.subspan(pieceOf(one).size());
    }
    const auto textOf = [&](ByteView rest) { return rest.empty() ? tr("nothing") : actualModuleText(station, rest); };
    return {station.slotNumber(position), textOf(one), textOf(other)};
}

bool refusedItsStart(const dp::Diagnosis& diagnosis) {
    return diagnosis.has(Flag::PrmFault) || diagnosis.has(Flag::CfgFault);
}

QString stateText(const dp::Diagnosis& diagnosis) {
    if (diagnosis.has(Flag::PrmFault) || diagnosis.has(Flag::NotSupported)) {
        return tr("parameter fault");
    }
    if (diagnosis.has(Flag::CfgFault)) {
        return tr("configuration fault");
    }
    if (diagnosis.has(Flag::ExtDiag)) {
        return tr("reports a fault");
    }
    if (diagnosis.has(Flag::PrmReq)) {
        return tr("not started");
    }
    return diagnosis.has(Flag::StationNotReady) || diagnosis.has(Flag::StatDiag) ? tr("not ready")
                                                                                 : tr("data exchange");
}

bool reportsFault(const dp::Diagnosis& diagnosis) {
    return std::ranges::any_of(std::array{Flag::PrmFault, Flag::NotSupported, Flag::CfgFault, Flag::ExtDiag},
                               [&](Flag flag) { return diagnosis.has(flag); });
}

Findings troublesIn(const dp::Diagnosis& diagnosis, int address, const Project* project,
                    const std::optional<Bytes>& actualCfg) {
    Findings findings = explainDiagnosis(address, diagnosis, project ? project->at(address) : nullptr, actualCfg);
    std::erase_if(findings, [](const Finding& finding) { return finding.severity == Severity::Note; });
    for (Finding& finding : findings) {
        finding.message = compose(tr("%1: %2"), labelOf(address, project), finding.message);
    }
    return findings;
}

} // namespace bw::core
