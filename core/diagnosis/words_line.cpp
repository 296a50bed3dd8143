#include "core/diagnosis/words.h"
#include "core/explain/bus_errors.h"

#include <algorithm>

namespace bw::core {
namespace {

QString lineAdvice() {
    return tr("The fault is on the line as a whole: check that exactly the two ends are terminated and powered, the "
              "shield's bonding, and the length against the rate.");
}

/// A sentence on damage that comes at a steady period, or nothing. It starts with a blank.
QString periodText(const FaultCase& it) {
    const FaultPart* damage = it.effect({FaultKind::Damage});
    const Time period = damage ? damage->fault->details.measured : Time();
    const Time own = it.fault.kind == FaultKind::Damage ? it.details.measured : period;
    return own == Time()
               ? QString()
               : ' ' + compose(tr("The damage comes every %1, so look for something that switches at that pace."),
                               durationText(own));
}

Finding busSilent(const FaultCase& it) {
    const QString advice =
        tr("Check the controller's power and its connector, and the cable between it and this adapter.");
    if (it.lasts) {
        return it.says(tr("The bus has fallen silent: no master sends any more."), advice);
    }
    return it.says(it.count == 1
                       ? compose(tr("Nothing was sent for %1: the master had stopped."), durationText(it.length))
                       : compose(tr("The bus fell silent %1: the master had stopped."), it.times()),
                   advice);
}

Finding jam(const FaultCase& it) {
    if (!it.fault.stations.empty()) {
        return it.says(
            compose(it.lasts ? tr("%1 sends without being asked and without a pause, so no master gets a word in.")
                             : tr("%1 sent without being asked and without a pause, so no master got a word in."),
                    it.who()),
            tr("Take it off the bus, and replace it."));
    }
    return it.says(
        compose(it.lasts ? tr("Something sends without a pause, so no master gets a word in. It begins with %1.")
                         : tr("Something sent without a pause, so no master got a word in. It began with %1."),
                it.details.data),
        tr("A transmitter or a repeater is stuck. Split the bus with the terminators of the connectors until "
           "you have found it."));
}

Finding damage(const FaultCase& it) {
    constexpr int kNoticeable = 3;
    constexpr int kDamagedPerRepeat = 10;
    const bool hasHitMasters = it.details.count * kDamagedPerRepeat >= it.details.total;
    Finding finding = it.says(compose(tr("Damaged telegrams: %1."), it.count) + periodText(it), lineAdvice());
    if (!hasHitMasters && !it.all.hasHoles) {
        finding.advice =
            tr("The masters hardly had to repeat any, so they may be damaged only where we listen: shorten the "
               "adapter's stub line, and switch its terminator off.");
    }
    if (it.count < kNoticeable && it.effects.empty()) {
        finding.severity = Severity::Note;
    }
    return finding;
}

Finding repeatsSpread(const FaultCase& it) {
    const QString retries = retryAdvice(it.effect({FaultKind::GivenUp}));
    if (it.all.hasHoles) {
        return it.says(compose(tr("%1 requests had to be repeated."), it.count), lineAdvice() + retries);
    }
    Finding finding = it.says(compose(tr("%1 requests had to be repeated, spread over %2 of %3 stations."), it.count,
                                      it.details.count, it.details.total) +
                                  periodText(it),
                              lineAdvice() + retries);
    if (!it.details.others.empty()) {
        finding.advice = compose(tr("Only these had any: %1. Check their part of the cable: its terminators, its "
                                    "repeater and its shield."),
                                 listText(it.details.others)) +
                         retries;
    }
    return finding;
}

Finding repeatsAtStation(const FaultCase& it) {
    constexpr int kFarLonger = 3;
    QString advice = it.fault.stations.size() > 1
                         ? tr("Check their part of the cable: its terminators, its repeater and its shield.")
                         : tr("The fault is close to it: check its connector, its shield and its stub line, and what "
                              "switches heavy loads nearby.");
    if (it.details.count > it.details.total * kFarLonger) {
        advice +=
            ' ' +
            tr("Its telegrams are by far the longest, so a line that is too long for the rate would look the same.");
    }
    return it.says(compose(tr("Repeated requests gather at %1: %2 went there."), it.who(), it.count) + periodText(it),
                   advice + retryAdvice(it.effect({FaultKind::GivenUp})));
}

Finding noiseSource(const FaultCase& it) {
    const Bytes& place = it.details.data;
    const QString signal = place.size() == 2 ? it.signalAt(it.station(), place[0] == 0 ? Direction::In : Direction::Out,
                                                           place[1] / 8, place[1] % 8)
                                             : QString();
    return it.says(
        compose(tr("%1 disturbs the bus: telegrams are damaged while %2 is set, and hardly otherwise."), it.who(),
                signal),
        tr("What it switches is the source, such as a motor. Check the shield and the earthing of that cable, "
           "and keep it away from the bus cable.") +
            retryAdvice(it.effect({FaultKind::GivenUp})));
}

Finding stall(const FaultCase& it) {
    Finding finding =
        it.says(compose(tr("This computer stood still %1. That is no fault of the bus."), it.times()),
                tr("Telegrams of that time may be missing. Switch off its power saving, and close other programs."));
    finding.severity =
        it.effect({FaultKind::RefusedExchange, FaultKind::LeftExchange}) ? Severity::Warning : Severity::Note;
    return finding;
}

} // namespace

Finding wordsOnLine(const FaultCase& it) {
    using enum FaultKind;
    switch (it.fault.kind) {
    case Quiet:
        return it.says(tr("Nothing is being sent."),
                       tr("Slaves speak only when a master asks. If none is running, scan the bus."));
    case NothingHeard:
        return it.says(tr("Not a byte was heard."),
                       tr("Check that a master is running, and that the adapter is on this cable."));
    case NobodyAnswers:
        return it.says(compose(tr("No station answers at %1."), it.details.rate.value_or(BaudRate::K9_6)),
                       tr("Check that A and B are not swapped, that the stations have power, and that they can work at "
                          "this rate."));
    case BusSilent:
    case Pause: return busSilent(it);
    case Jam: return jam(it);
    case WrongRate: {
        Finding finding =
            it.says(compose(tr("Hardly anything that arrives is a telegram. It begins with %1."), it.details.data),
                    garbageAdvice());
        finding.rule = it.scope == Scope::Live || it.scope == Scope::Plan ? Rule::Garbage : Rule::WrongRate;
        return finding;
    }
    case TurnedToGarbage:
        return it.says(
            compose(
                it.lasts
                    ? tr("The bus was running, and now hardly anything that arrives is a telegram. It begins with %1.")
                    : tr("For a while, hardly anything that arrived was a telegram. It began with %1."),
                it.details.data),
            tr("Its master has changed the rate, or a wire has come loose or touches the shield. Check the adapter's "
               "own connector first."));
    case Damage: return damage(it);
    case RepeatsSpread: return repeatsSpread(it);
    case RepeatsAtStation: return repeatsAtStation(it);
    case NoiseSource: return noiseSource(it);
    case Stall: return stall(it);
    case S7Traffic:
        return it.says(compose(tr("%1 is sent S7 requests (32 01) by master %2. That is PPI, and not DP."), it.who(),
                               it.details.other.value_or(0)),
                       tr("Buswright cannot judge that traffic. If DP was meant, the cable is in the wrong socket of "
                          "the controller."));
    case ForeignFms:
        return it.says(
            compose(tr("These stations seem to speak FMS with other wire values than Buswright has: %1. That is "
                       "no fault of the bus."),
                    listText(it.details.others)),
            tr("Save the capture, and learn the values from it: with \"fms learn\", or under Wire values in the FMS "
               "monitor."));
    case Unreadable: return it.says(tr("This incident cannot be read: it is damaged, or comes from a later version."));
    case PortLost:
        return it.says(
            tr("The adapter was lost, so nothing is known of this time."),
            QString::fromUtf8(reinterpret_cast<const char*>(it.details.data.data()), std::ssize(it.details.data)));
    default: return it.says(tr("Nobody was listening, so nothing is known of this time."));
    }
}

} // namespace bw::core
