#include "core/diagnosis/words.h"

#include "core/compile/signals.h"

#include <algorithm>

namespace bw::core {

const Station* FaultCase::slave() const {
    const Station* known = names ? names->at(station()) : nullptr;
    return known && known->isDpSlave() ? known : nullptr;
}

QString FaultCase::label(const std::vector<int>& addresses) const {
    return addresses.size() == 1 ? labelOf(addresses.front(), names) : compose(tr("Stations %1"), listText(addresses));
}

QString FaultCase::times() const {
    return count == 1 ? tr("once") : compose(tr("%1 times"), count);
}

const FaultPart* FaultCase::effect(std::initializer_list<FaultKind> kinds) const {
    const auto found = std::ranges::find_if(
        effects, [&](const FaultPart& part) { return std::ranges::count(kinds, part.fault->kind) > 0; });
    return found == effects.end() ? nullptr : &*found;
}

QString FaultCase::signalAt(int address, Direction direction, int byte, std::optional<int> bit) const {
    AddressTable ranges;
    if (const Station* known = names ? names->at(address) : nullptr; known && !known->isMaster()) {
        addRanges(ranges, *names, *known, layOut(*known));
    }
    QString name;
    for (const IoRange& range : ranges) {
        const Signal wanted{
            {}, direction, bit ? SignalType::Bit : SignalType::Uint8, byte - range.offset, bit.value_or(0)};
        if (range.direction != direction || wanted.byte < 0 || wanted.byte >= range.length) {
            continue;
        }
        // The bits of a drive's word come after that word, and say more.
        for (const Signal& signal : bit ? signalsWithBitsOf(*names, range) : namedSignalsOf(*names, range)) {
            const bool fits = signal.overlaps(wanted) && (signal.type == SignalType::Bit) == bit.has_value();
            if (fits && name.isEmpty()) {
                name = signal.name;
            }
        }
    }
    if (!name.isEmpty()) {
        return compose(tr("\"%1\""), name);
    }
    if (!bit) {
        return compose(tr("input byte %1"), byte);
    }
    return compose(direction == Direction::In ? tr("bit %1 of input byte %2") : tr("bit %1 of output byte %2"), *bit,
                   byte);
}

Finding FaultCase::says(const QString& message, const QString& advice) const {
    Finding finding = blank;
    finding.message = message;
    finding.advice = advice;
    return finding;
}

QString wordsOnSeveral(FaultKind kind, const QString& who) {
    using enum FaultKind;
    switch (kind) {
    case RefusedExchange:
    case LeftExchange: return compose(tr("%1 left data exchange, and had to be started again."), who);
    case WatchdogRanOut: return compose(tr("%1 went without a poll for longer than their watchdogs."), who);
    case WatchdogNear: return compose(tr("%1 went without a poll for nearly as long as their watchdogs."), who);
    case GivenUp: return compose(tr("%1 dropped out of data exchange after damaged telegrams."), who);
    case LapsedStart: return compose(tr("%1 could not be started."), who);
    case CameBackBlank: return compose(tr("%1 came back without their parameters, so they had lost their power."), who);
    case CameBackRunning: return compose(tr("%1 still had their parameters, so they had not lost their power."), who);
    default: return {};
    }
}

QString retryAdvice(const FaultPart* givenUp) {
    constexpr int kAmple = 3;
    if (!givenUp || givenUp->fault->details.count >= kAmple) {
        return {};
    }
    return ' ' + (givenUp->fault->details.count == 0
                      ? tr("The master seems not to repeat a request at all: a retry limit of 3 bridges such damage "
                           "until the line is mended.")
                      : counted(givenUp->fault->details.count,
                                tr("The master gives up after only %1 retry: a limit of 3 bridges such damage until "
                                   "the line is mended."),
                                tr("The master gives up after only %1 retries: a limit of 3 bridges such damage until "
                                   "the line is mended.")));
}

} // namespace bw::core
