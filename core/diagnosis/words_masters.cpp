#include "core/diagnosis/words.h"

#include <algorithm>

namespace bw::core {
namespace {

Finding tokenLost(const FaultCase& it) {
    const bool isOut = it.fault.kind == FaultKind::MasterAway && it.lasts;
    Finding finding =
        it.says(isOut ? compose(tr("%1 no longer takes the token, and is out of the ring."), it.who())
                      : compose(tr("%1 did not take the token, or lost it, %2."), it.who(), it.times()),
                tr("Unless it was switched off, check its connector, that all masters have the same slot time, "
                   "and that none shares its address."));
    // A programming device comes and goes.
    if (it.fault.kind == FaultKind::MasterAway && it.details.others.empty()) {
        finding.severity = it.count == 1 && it.effects.empty() ? Severity::Note : Severity::Warning;
    }
    return finding;
}

Finding lockedOut(const FaultCase& it) {
    const int skipper = it.details.other.value_or(0);
    return it.says(
        it.lasts
            ? compose(tr("%1 is kept from the token: master %2 never passes it on, though it answers as a master."),
                      it.who(), skipper)
            : compose(
                  tr("%1 was kept from the token %2: master %3 did not pass it on, though it answered as a master."),
                  it.who(), it.times(), skipper),
        compose(tr("Take master %1 off the bus, or restart master %2. Then check that both have the same slot time and "
                   "highest station address."),
                skipper, it.station()));
}

Finding tokenHeld(const FaultCase& it) {
    const QString message =
        it.fault.kind == FaultKind::TokenKept && it.lasts
            ? compose(tr("%1 does not give the token back, so the slaves of other masters get no poll."), it.who())
            : compose(
                  tr("%1 holds the token for up to %2 at a time, so the slaves of other masters wait for their polls."),
                  it.who(), durationText(it.details.measured));
    return it.says(message,
                   tr("Give it the same bus parameters as the controller, above all the target rotation time and "
                      "the slot time, or let it ask for less."));
}

Finding compete(const FaultCase& it) {
    const int owner = it.details.others.empty() ? 0 : it.details.others.front();
    const int rival = it.details.others.empty() ? 0 : it.details.others.back();
    if (it.fault.kind == FaultKind::Locked) {
        return it.says(compose(tr("%1 belongs to master %2, so it is left alone."), it.who(), owner),
                       tr("Stop that master, or ask to take its slaves over."));
    }
    return it.says(compose(it.lasts ? tr("%1 is wanted by two masters, %2 and %3.")
                                    : tr("%1 was wanted by two masters, %2 and %3."),
                           it.who(), std::min(owner, rival), std::max(owner, rival)),
                   tr("Take it out of one of the two masters."));
}

Finding parametersDiffer(const FaultCase& it) {
    const std::array titles{tr("slot time"), tr("max TSDR"), tr("target rotation time"), tr("highest station address")};
    const std::vector<int>& figures = it.details.others;
    QStringList differences;
    for (std::size_t index = 0; index < titles.size() && figures.size() == titles.size() * 2; ++index) {
        if (figures[index] != figures[index + titles.size()]) {
            differences << compose(tr("%1 %2 and %3"), titles.at(index), figures[index],
                                   figures[index + titles.size()]);
        }
    }
    return it.says(compose(tr("%1 announce different bus parameters: %2."), it.who(), differences.join(", ")),
                   tr("Give all masters of a bus the same."));
}

QString measuredText(const FaultCase& it) {
    if (!it.details.rate) {
        return durationText(it.details.measured);
    }
    const BaudRate rate = *it.details.rate;
    return bitsText(toBitTime(it.details.measured + toDuration(1_bits, rate) / 2, rate), rate);
}

Finding lateAnswers(const FaultCase& it) {
    if (it.effect({FaultKind::LateAnswers})) {
        std::vector<int> stations = it.fault.stations;
        for (const FaultPart& effect : it.effects) {
            if (effect.fault->kind == FaultKind::LateAnswers) {
                stations.push_back(effect.fault->stations.front());
            }
        }
        std::ranges::sort(stations);
        Finding finding = it.says(compose(tr("%1 answer too late for their master."), it.label(stations)),
                                  tr("The slot time is too short for the repeaters, fibre links or couplers before "
                                     "them. Raise the slot time in every master."));
        finding.stations = stations;
        return finding;
    }
    const QString message =
        it.details.measured == Time()
            ? compose(tr("%1 answers too late, when its master has gone on."), it.who())
            : compose(tr("%1 answers %2 after the request, when its master has gone on."), it.who(), measuredText(it));
    return it.says(message,
                   tr("The slot time is too short for it, or for the repeaters, fibre links or couplers before it. "
                      "Raise the slot time in every master."));
}

Finding watchdog(const FaultCase& it) {
    constexpr int kAmple = 3;
    const FaultDetails& details = it.details;
    const bool hasRunOut = it.fault.kind == FaultKind::WatchdogRanOut;
    const bool isAlways = details.usual * 2 > details.limit;
    QString message =
        compose(isAlways ? tr("%1 has a watchdog of %2, and is polled only every %3.")
                         : tr("%1 has a watchdog of %2, and went without a poll for %3."),
                it.who(), durationText(details.limit), durationText(isAlways ? details.usual : details.measured));
    if (details.limit == Time()) {
        message = compose(tr("%1 went without a poll for %2, and its watchdog ran out."), it.who(),
                          durationText(details.measured));
    }
    QString advice =
        compose(hasRunOut ? tr("That has switched its outputs off. Set its watchdog to at least %1.")
                          : tr("One late cycle switches its outputs off. Set its watchdog to at least %1."),
                durationText(details.measured * kAmple));
    if (details.total > 0) {
        advice += ' ' + compose(tr("The token takes longer than the target rotation time of %1 bits, which slows the "
                                   "cycle: raise that too."),
                                details.total);
    }
    return it.says(message, advice);
}

} // namespace

Finding wordsOnMasters(const FaultCase& it) {
    using enum FaultKind;
    switch (it.fault.kind) {
    case TokenDropped:
    case MasterAway: return tokenLost(it);
    case TokenDamaged:
        return it.says(compose(tr("The token was lost %1, and had to be claimed anew."), it.times()),
                       tr("Check the terminators and the shield."));
    case LockedOut: return lockedOut(it);
    case MasterNotReady:
        return it.says(compose(tr("%1 is a master that never gets ready for the token ring."), it.who()),
                       tr("It does not hear the ring well, or has other bus parameters. Check its highest station "
                          "address and its connector."));
    case TokenHeld:
    case TokenKept: return tokenHeld(it);
    case Clear:
        return it.says(it.lasts ? compose(tr("%1 is in Clear: the outputs of all its slaves are off."), it.who())
                                : compose(tr("%1 went to Clear %2, which switched the outputs of all its slaves off."),
                                          it.who(), it.times()),
                       tr("Its controller is in STOP, or auto clear has followed the failure of a slave."));
    case NotPolled:
        return it.says(compose(it.lasts ? tr("Nobody polls %1, so a watchdog switches the outputs off there.")
                                        : tr("Nobody polled %1 for a while."),
                               listText(it.fault.stations)),
                       compose(tr("Their master, %1, has not let them go. Check its state and its diagnostic buffer."),
                               it.fault.master.value_or(0)));
    case Compete:
    case Locked: return compete(it);
    case ParametersDiffer: return parametersDiffer(it);
    case LateAnswers: {
        Finding finding = lateAnswers(it);
        if (it.details.count > 0) { // We are its master.
            finding.advice = tr("Our adapter is probably slower than our slot time allows. Run the adapter test, and "
                                "raise the slot time.");
        }
        return finding;
    }
    case ResponseSlow:
        return it.says(compose(tr("%1 takes %2 or more to answer, and max TSDR is %3 bits."), it.who(),
                               measuredText(it), it.details.total),
                       tr("Raise max TSDR and the slot time in every master."));
    case ResponseEarly:
        return it.says(compose(tr("%1 answers after only %2, and min TSDR is %3 bits."), it.who(), measuredText(it),
                               it.details.total),
                       tr("Its master or a repeater may not be listening yet. Raise min TSDR."));
    case IdleShort:
        return it.says(compose(tr("%1 leaves the bus idle for only %2 before a request, and stations need %3 bits."),
                               it.who(), measuredText(it), it.details.total),
                       tr("Slaves may miss such requests. Check that master's bus parameters."));
    default: return watchdog(it);
    }
}

} // namespace bw::core
