#include "core/diagnosis/address_switches.h"
#include "core/diagnosis/cable_break.h"
#include "core/diagnosis/cause_table.h"
#include "core/diagnosis/new_device.h"
#include "core/diagnosis/words.h"
#include "core/explain/diagnosis.h"
#include "core/explain/pa_values.h"

#include <algorithm>

namespace bw::core {
namespace {

bool hasSpoiltLine(const FaultCase& it) {
    using enum FaultKind;
    return std::ranges::any_of(it.effects, [&](const FaultPart& effect) {
        const FaultKind kind = effect.fault->kind;
        return (kind == RepeatsSpread || kind == RepeatsAtStation || kind == Damage) &&
               !comesFromEdgesOf(it.fault, *effect.fault);
    });
}

QString loadOf(const FaultCase& it, const FaultDetails& switched) {
    const int station = switched.other.value_or(0);
    const auto bit = static_cast<int>(switched.count);
    return compose(tr("%1 of station %2"), it.signalAt(station, Direction::Out, bit / 8, bit % 8), station);
}

/// Adds that the line has been disturbed since a station went.
Finding withTerminator(Finding finding, const FaultCase& it) {
    if (!hasSpoiltLine(it)) {
        return finding;
    }
    if (it.fault.stations.size() > 1) {
        finding.message +=
            ' ' + tr("The rest of the line has lost a terminator with them, so telegrams to the others are damaged.");
    } else if (isAtEndOfSegment(it.names, it.station()) == false) {
        finding.message += ' ' + tr("While it is gone, telegrams to the others are damaged.");
        finding.advice =
            tr("It is not at an end of the cable, so check whether its terminator is switched on, and its connector.");
    } else {
        finding.message +=
            ' ' + (isAtEndOfSegment(it.names, it.station())
                       ? tr("It is the last station of its segment, and its terminator went off with it, so "
                            "telegrams to the others are damaged.")
                       : tr("While it is gone, telegrams to the others are damaged, so it is probably the last station "
                            "of its segment, and its terminator went off with it."));
        finding.advice = tr("Switch it on again. Where it must be possible to switch it off, end the cable with a "
                            "terminator that has a supply of its own.");
    }
    return finding;
}

/// Adds what came right before and after the loss.
Finding withCircumstances(Finding finding, const FaultCase& it) {
    if (const FaultPart* switched = it.effect({FaultKind::AfterSwitching})) {
        finding.advice = compose(tr("It happens right after %1 is switched on, so that load probably pulls the supply "
                                    "down. Check the load, and give it a supply of its own."),
                                 loadOf(it, switched->fault->details));
    }
    if (it.effect({FaultKind::Clear})) {
        finding.message += ' ' + tr("The master has answered that by going to Clear, which switches all outputs off.");
    }
    return withTerminator(finding, it);
}

QString adviceOnLoss(const FaultCase& it) {
    const bool lostPower = it.effect({FaultKind::CameBackBlank}) != nullptr;
    const bool keptPower = it.effect({FaultKind::CameBackRunning}) != nullptr;
    if (it.lasts || lostPower == keptPower) {
        return tr("Check its supply voltage and its connector.");
    }
    return lostPower ? tr("It had restarted, so check its supply voltage.")
                     : tr("It kept running meanwhile, so check its connector and the cable to it.");
}

Finding lost(const FaultCase& it) {
    Finding finding = it.says(compose(it.lasts ? tr("%1 dropped out of data exchange %2, and is not back.")
                                               : tr("%1 dropped out of data exchange %2, and is back."),
                                      it.who(), it.times()),
                              adviceOnLoss(it));
    if (it.details.count > 0) {
        finding.message +=
            ' ' + tr("Its return was not always recorded, so it may have been out for longer than is shown.");
    }
    // A master that tells of its own slaves knows no past: one that is silent is missing.
    finding.rule = it.scope == Scope::Slaves ? Rule::StationMissing : Rule::StationLost;
    return withCircumstances(finding, it);
}

Finding together(const FaultCase& it) {
    const std::vector<int>& failed = it.fault.stations;
    const bool wereRunning = it.fault.kind == FaultKind::LostTogether;
    Finding finding = it.says(compose(tr("%1 dropped out of data exchange together, %2."), it.who(), it.times()),
                              adviceForGroup(it.names, failed));
    const bool lostPower = it.effect({FaultKind::CameBackBlank}) != nullptr;
    const bool keptPower = it.effect({FaultKind::CameBackRunning}) != nullptr;
    const auto cut = findCableBreak(it.names, failed, it.details.others);
    if (lostPower && !keptPower) {
        finding.advice = tr("They had restarted, so check the supply that they share.");
    } else if (cut) {
        finding.rule = cut->rule;
        finding.station = cut->station;
        finding.message = wereRunning ? cut->message + ' ' + finding.message : cut->message;
        finding.advice = cut->advice;
    } else if (keptPower && !lostPower) {
        finding.advice =
            tr("They kept running meanwhile, so check the cable, the connector or the repeater that leads to them.");
    }
    return withCircumstances(finding, it);
}

Finding missing(const FaultCase& it) {
    if (!it.lasts) {
        Finding finding = it.says(compose(tr("%1 was asked in vain for a while."), it.who()));
        finding.severity = it.scope == Scope::Logbook ? Severity::Warning : Severity::Note;
        return finding;
    }
    const Station* slave = it.slave();
    if (slave && slave->gsd && !slave->gsd->device.supports(it.names->rate)) {
        return it.says(
            compose(tr("%1 never answers, and by its GSD file it cannot work at %2."), it.who(), it.names->rate),
            tr("Lower the rate of the bus."));
    }
    return withTerminator(
        it.says(compose(tr("%1 never answers, though a master keeps asking for it."), it.who()),
                tr("Check its power, its connector and its address switch, and that it can work at this rate.")),
        it);
}

Finding givenUp(const FaultCase& it) {
    const FaultPart self{&it.fault};
    QString message = compose(tr("%1 dropped out of data exchange %2, each time right after a damaged telegram."),
                              it.who(), it.times());
    if (it.effect({FaultKind::CameBackRunning})) {
        message += ' ' + tr("It did not ask for parameters afterwards, so it had kept running.");
    }
    if (it.effect({FaultKind::Lost})) {
        message += ' ' + tr("It also dropped out without damage that we could hear.");
    }
    return it.says(message, tr("The fault is on the line: check the terminators, the shield and its connector.") +
                                retryAdvice(&self));
}

Finding doubled(const FaultCase& it) {
    QString message =
        compose(tr("Two stations have address %1: one request after another is answered twice."), it.station());
    if (it.details.others.size() == 2) {
        message = compose(tr("Two stations have address %1: the ident numbers %2 and %3 answer there in turn."),
                          it.station(), identText(it.details.others[0]), identText(it.details.others[1]));
    } else if (it.details.count > 0) {
        message = compose(tr("Two stations seem to have address %1: its answers arrive damaged, one after another, and "
                             "those of the others do not."),
                          it.station());
    }
    return it.says(message,
                   tr("Unplug the station that should be there. If the address still answers, find the other by "
                      "its address switch; if not, check this one's connector."));
}

QString mistakeText(SwitchMistake mistake) {
    switch (mistake) {
    case SwitchMistake::NeverSet:
        return tr("That is the factory's address, so it is a new device that has not been given its own.");
    case SwitchMistake::HexForDecimal: return tr("One of the two is the other in hex: check how its switches count.");
    case SwitchMistake::DigitsSwapped: return tr("Its two digits are swapped.");
    case SwitchMistake::SwitchesMirrored: return tr("Its DIP switches seem to be set from the wrong end.");
    case SwitchMistake::OneSwitch: return tr("The two differ in one DIP switch.");
    case SwitchMistake::OneDigit:
    case SwitchMistake::Unknown: break;
    }
    return {};
}

Finding addressWrong(const FaultCase& it) {
    const int other = it.details.other.value_or(0);
    const QString message =
        compose(it.lasts ? tr("%1 is missing, and a station that no master runs answers at address %2.")
                         : tr("%1 was missing, while a station that no master ran answered at address %2."),
                it.who(), other);
    const QString remark =
        it.details.others.empty()
            ? mistakeText(mistakeBetween(it.station(), other))
            : compose(tr("That may as well be another of those that are missing: %1."), listText(it.details.others));
    return it.says(
        (message + ' ' + remark).trimmed(),
        compose(tr("If that is the missing station, set its address to %1, and switch it off and on."), it.station()));
}

Finding swapped(const FaultCase& it) {
    const std::vector<int>& circle = it.details.others;
    QStringList moves;
    for (std::size_t index = 0; index < circle.size(); ++index) {
        moves << compose(tr("the device at %1 belongs at %2"), circle[index], circle[(index + 1) % circle.size()]);
    }
    return it.says(compose(tr("%1 have each other's ident numbers: %2."), it.who(), moves.join(", ")),
                   tr("Exchange their addresses, and switch them off and on."));
}

Finding wrongIdent(const FaultCase& it) {
    const Station* planned = it.names ? it.names->at(it.station()) : nullptr;
    const auto expected = planned ? planned->ident() : std::nullopt;
    const auto ident = it.details.ident;
    const QString advice = ident && pa::isProfileIdent(*ident)
                               ? paIdentText(*ident)
                               : tr("Check the address switches, or change the project.");
    if (expected && ident) {
        return it.says(compose(tr("%1 is another device: its ident number is %2, not %3."), it.who(), identText(*ident),
                               identText(*expected)),
                       advice);
    }
    return it.says(compose(it.details.count > 0 ? tr("%1 is another device: a master answers there.")
                                                : tr("%1 is another device: a slave answers there."),
                           it.who()),
                   advice);
}

Finding planMissing(const FaultCase& it) {
    Finding finding = it.says(compose(tr("%1 does not answer."), it.who()),
                              tr("Check its power, its connector and its address switch."));
    // A bus is often examined with its controller off.
    const Station* planned = it.names ? it.names->at(it.station()) : nullptr;
    finding.severity = planned && planned->isMaster() ? Severity::Warning : Severity::Error;
    return finding;
}

Finding modulesDiffer(const FaultCase& it) {
    const auto difference = it.slave() ? moduleDifference(*it.slave(), it.details.actualConfiguration) : std::nullopt;
    Finding finding = it.says(
        compose(tr("%1: %2."), it.who(), difference ? difference->text : toText(it.details.actualConfiguration)),
        tr("Change the module or the project."));
    finding.slot = difference ? std::optional(difference->slot) : std::nullopt;
    return finding;
}

Finding lengthsDiffer(const FaultCase& it) {
    Finding finding =
        it.says(compose(it.details.data == Bytes{static_cast<std::uint8_t>(Direction::In)}
                            ? tr("%1 sends %2 bytes of inputs, and the project has %3 for it.")
                            : tr("%1 is sent %2 bytes of outputs, and the project has %3 for it."),
                        it.who(), it.details.count, it.details.total),
                tr("Its master runs it with other modules than the project has, so its signals may be misread. "
                   "Compare the two configurations."));
    if (holdsToPlan(it.scope)) {
        finding.severity = Severity::Error;
    }
    return finding;
}

} // namespace

Finding wordsOnStations(const FaultCase& it) {
    using enum FaultKind;
    switch (it.fault.kind) {
    case Lost: return lost(it);
    case LostTogether:
    case MissingTogether: return together(it);
    case Missing: return missing(it);
    case GivenUp: return givenUp(it);
    case CameBackBlank:
        return it.says(
            compose(tr("%1 came back without its parameters, before its watchdog could have run out."), it.who()));
    case CameBackRunning: return it.says(compose(tr("%1 still had its parameters."), it.who()));
    case AfterSwitching:
        return it.says(compose(tr("%1 fails right after %2 is switched on."), it.who(), loadOf(it, it.details)));
    case Doubled: return doubled(it);
    case AnswersGarbled:
        return it.says(compose(tr("Every answer from address %1 arrives damaged."), it.station()),
                       tr("Two stations may share that address; else check its connector."));
    case AddressWrong: return addressWrong(it);
    case Swapped: return swapped(it);
    case ServiceMissing:
        return it.says(compose(tr("%1 is running, but has ignored %2 requests for one service (%3)."), it.who(),
                               it.count, std::string(it.fault.key.begin(), it.fault.key.end())),
                       tr("It probably lacks that service. That is no fault of the bus."));
    case PlanMissing: return planMissing(it);
    case Unexpected:
        return it.says(it.details.ident ? compose(tr("%1, with the ident number %2, is not in the project."), it.who(),
                                                  identText(*it.details.ident))
                                        : compose(tr("%1 answers, and is not in the project."), it.who()),
                       tr("Add it to the project, or take it off the bus."));
    case WrongIdent: return wrongIdent(it);
    case ModulesDiffer: return modulesDiffer(it);
    case LengthsDiffer: return lengthsDiffer(it);
    default: {
        const int ident = it.details.ident.value_or(0);
        return newDeviceFinding(adviseAddress(ident, it.details.others, it.names), it.names);
    }
    }
}

} // namespace bw::core
