#include "core/compile/address_table.h"
#include "core/diagnosis/words.h"
#include "core/explain/dp_refusals.h"
#include "core/explain/safety_texts.h"
#include "core/explain/signal_values.h"

#include <algorithm>

namespace bw::core {
namespace {

/// A master that tells of its own slaves has one rule for all that is wrong with an answer.
Finding inScope(Finding finding, const FaultCase& it) {
    if (it.scope == Scope::Slaves) {
        finding.rule = Rule::BadAnswer;
    }
    return finding;
}

Finding refusedExchange(const FaultCase& it) {
    const auto refusal = static_cast<fdl::Status>(it.details.count);
    Finding finding =
        it.says(compose(tr("%1 refused data exchange (RS) after it had been started: it has gone back to waiting for "
                           "parameters. Refusals: %2."),
                        it.who(), it.count),
                tr("What was heard does not show why. Capture its start-up and the time before the refusal."));
    if (it.all.hasHoles) {
        finding.advice = tr("The cause may lie in a hole of this capture.");
    } else if (!it.all.isTimed && it.details.limit > Time()) {
        finding.advice =
            compose(tr("Most likely its watchdog of %1 ran out. A capture with time stamps would show that."),
                    durationText(it.details.limit));
    }
    if (refusal == fdl::Status::RR) {
        finding = it.says(
            compose(tr("%1 refuses data exchange (RR): it has no room for the %2 output bytes that it is sent."),
                    it.who(), it.details.total),
            tr("The master's data length must be that of the modules."));
    } else if (refusal == fdl::Status::UE) {
        finding = it.says(compose(tr("%1 refuses data exchange (UE): it has an internal fault."), it.who()),
                          tr("Restart it, and replace it if that stays."));
    }
    return inScope(finding, it);
}

Finding restarted(const FaultCase& it) {
    if (it.fault.stations.size() == 1) {
        return it.says(
            compose(tr("%1 restarted %2: it was polled in time and rightly, and still asked for parameters again."),
                    it.who(), it.times()),
            tr("Its supply dips, or it resets itself. Check its 24 V under load, and its terminals."));
    }
    return it.says(compose(tr("%1 restarted together, %2: they were polled in time and rightly, and still asked for "
                              "parameters again."),
                           it.who(), it.times()),
                   tr("The supply that they share dips. Check it under load, and what else it feeds."));
}

Finding thrownOut(const FaultCase& it) {
    const dp::Diagnosis diagnosis = dp::decodeDiagnosis(it.details.data).value_or(dp::Diagnosis());
    if (diagnosis.has(dp::Flag::CfgFault)) {
        return it.says(compose(tr("%1 left data exchange %2 with a configuration fault, while it was running."),
                               it.who(), it.times()),
                       tr("One of its modules has lost contact. Check that each sits firmly."));
    }
    const bool isUnsupported = diagnosis.has(dp::Flag::NotSupported);
    Finding finding =
        isUnsupported
            ? it.says(compose(tr("%1 left data exchange %2, as it was sent a command that it does not have."), it.who(),
                              it.times()),
                      tr("Take it out of the groups that get Sync or Freeze."))
            : it.says(compose(tr("%1 left data exchange %2, as it was sent new parameters that it does not take."),
                              it.who(), it.times()),
                      tr("Check what the program writes to it while it runs."));
    finding.rule = isUnsupported ? Rule::NotSupported : Rule::PrmFault;
    return finding;
}

Finding lengthMismatch(const FaultCase& it) {
    const FaultDetails& details = it.details;
    if (details.configuration.empty()) {
        return it.says(compose(tr("%1 has gone from %2 to %3 bytes of inputs, without being configured anew."),
                               it.who(), details.total, details.count),
                       tr("One of its modules has lost contact. Check that each sits firmly."));
    }
    if (it.fault.key == Bytes{static_cast<std::uint8_t>(Direction::In)}) {
        return it.says(compose(tr("%1 answers with %2 bytes of inputs, and its configuration %3 has %4."), it.who(),
                               details.count, details.configuration, details.total),
                       tr("It does not work as it was configured. Check its own settings, and that the master uses its "
                          "GSD file."));
    }
    if (details.count == 0) {
        return it.says(
            compose(tr("%1 is sent no outputs, and its configuration %2 has %3 bytes."), it.who(),
                    details.configuration, details.total),
            tr("Its master takes it for a fail-safe slave, which it is not. Switch that off for it in the master."));
    }
    return it.says(details.total == 0
                       ? compose(tr("%1 is sent %2 bytes of outputs, and its configuration %3 has no outputs."),
                                 it.who(), details.count, details.configuration)
                       : compose(tr("%1 is sent %2 bytes of outputs, and its configuration %3 has %4."), it.who(),
                                 details.count, details.configuration, details.total),
                   tr("The master's data length must be that of the modules."));
}

Finding modeStuck(const FaultCase& it) {
    const bool isSync = it.fault.key == Bytes{static_cast<std::uint8_t>(dp::Command::Sync)};
    Finding finding =
        it.says(compose(isSync ? tr("%1 was put into sync mode and left so, which holds its outputs as they were.")
                               : tr("%1 was put into freeze mode and left so, which holds its inputs as they were."),
                        it.who()),
                tr("Have the program repeat the command, or end that mode."));
    finding.rule = isSync ? Rule::SyncMode : Rule::FreezeMode;
    return finding;
}

Finding recordRefused(const FaultCase& it) {
    Bytes place = it.fault.key;
    Bytes error = it.details.data;
    place.resize(3);
    error.resize(4);
    const dpv1::Refusal refusal{static_cast<dpv1::Function>(error[0] & 0x7F), error[2], error[3], error[1]};
    return it.says(compose(tr("%1 has refused master %2 the record at slot %3, index %4, %5: %6."), it.who(),
                           it.details.other.value_or(0), place[1], place[2], it.times(), causeOf(refusal)),
                   tr("Correct that access in the master's program."));
}

/// The key is where the status word or byte lies among the inputs.
Finding badSignal(const FaultCase& it) {
    const int offset = it.fault.key.empty() ? 0 : it.fault.key.front();
    const QString signal = it.signalAt(it.station(), Direction::In, offset, std::nullopt);
    const auto status = static_cast<std::uint8_t>(it.details.count);
    Finding finding =
        it.says(it.lasts ? compose(tr("%1: %2 shows a fault of the drive."), it.who(), signal)
                         : compose(tr("%1: %2 showed a fault of the drive %3."), it.who(), signal, it.times()),
                tr("Its fault buffer says which."));
    if (it.fault.kind == FaultKind::ValueBad) {
        finding =
            it.says(it.lasts ? compose(tr("%1: %2 is %3."), it.who(), signal, paStatusText(status))
                             : compose(tr("%1: %2 was %3, %4."), it.who(), signal, paStatusText(status), it.times()));
    } else if (it.fault.kind == FaultKind::Passivated) {
        finding = it.says(compose(tr("%1: the status of an F-module says \"%2\"."), it.who(), safetyStatusText(status)),
                          tr("Mend the cause, and acknowledge it in the safety program."));
    }

    AddressTable ranges;
    if (const Station* slave = it.slave()) {
        addRanges(ranges, *it.names, *slave, layOut(*slave));
    }
    for (const IoRange& range : ranges) {
        if (range.direction == Direction::In && offset >= range.offset && offset < range.offset + range.length) {
            finding.slot = range.slot;
        }
    }
    return finding;
}

} // namespace

Finding wordsOnSlaves(const FaultCase& it) {
    using enum FaultKind;
    switch (it.fault.kind) {
    case RefusedExchange: return refusedExchange(it);
    case LeftExchange: return it.says(wordsOnSeveral(LeftExchange, it.who()));
    case StartedOver:
        return it.says(compose(tr("%1 is started anew by its master again and again, although it answers."), it.who()),
                       tr("The master is not content with its answers. See the master's diagnostic buffer."));
    case Restarted: return restarted(it);
    case ThrownOut: return thrownOut(it);
    case LengthMismatch: return inScope(lengthMismatch(it), it);
    case ModeStuck: return modeStuck(it);
    case RecordRefused: return recordRefused(it);
    case NotReady:
        return it.says(compose(it.lasts ? tr("%1 cannot supply valid data, and asks to be diagnosed until it can.")
                                        : tr("%1 could not supply valid data for a while."),
                               it.who()),
                       tr("Check the device's load voltage and its backplane."));
    case DriveFault:
    case ValueBad:
    case Passivated: return badSignal(it);
    default: return it.says(compose(tr("%1 reports a fault."), it.who()));
    }
}

} // namespace bw::core
