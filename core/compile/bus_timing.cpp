#include "core/compile/bus_timing.h"

#include "core/base/text.h"

#include <algorithm>

namespace bw::core {
namespace {

using enum BusValue;
using Unit = BusValueInfo::Unit;

constexpr int kLongestRotation = 16'776'960;
constexpr int kLongestWatchdogMs = 255 * 255 * 10;
constexpr int kLongestPlcTsdr = 1023;
constexpr int kSlotTimeMargin = 15;
constexpr int kWatchdogRotations = 4;
constexpr int kControlWatchdogs = 6;

// clang-format off
constexpr std::array<BusValueInfo, 13> kBusValues{{
    {SlotTime,       "slot_time",   QT_TRANSLATE_NOOP("bw::core", "Slot time"),               Unit::Bits, 37, 65'535},
    {MinTsdr,        "min_tsdr",    QT_TRANSLATE_NOOP("bw::core", "Min TSDR"),                Unit::Bits, 11, 255},
    {MaxTsdr,        "max_tsdr",    QT_TRANSLATE_NOOP("bw::core", "Max TSDR"),                Unit::Bits, 12, 65'535},
    {QuietTime,      "tqui",        QT_TRANSLATE_NOOP("bw::core", "Quiet time TQUI"),         Unit::Bits, 0, 255},
    {SetupTime,      "tset",        QT_TRANSLATE_NOOP("bw::core", "Setup time TSET"),         Unit::Bits, 1, 255},
    {TargetRotation, "ttr",         QT_TRANSLATE_NOOP("bw::core", "Target rotation TTR"),     Unit::Bits, 256, kLongestRotation},
    {FmsRotation,    "ttr_fms",     QT_TRANSLATE_NOOP("bw::core", "TTR of FMS masters"),      Unit::Bits, 256, kLongestRotation},
    {GapFactor,      "gap_factor",  QT_TRANSLATE_NOOP("bw::core", "GAP factor"),              Unit::None, 1, 100},
    {HighestStation, "hsa",         QT_TRANSLATE_NOOP("bw::core", "Highest master address"),  Unit::None, 1, 126},
    {Retries,        "retries",     QT_TRANSLATE_NOOP("bw::core", "Retries"),                 Unit::None, 1, 15},
    {Cycle,          "cycle_bits",  QT_TRANSLATE_NOOP("bw::core", "Cycle time"),              Unit::Bits, 1, 1'000'000'000},
    {Watchdog,       "watchdog_ms", QT_TRANSLATE_NOOP("bw::core", "Watchdog"),                Unit::Milliseconds, 0, kLongestWatchdogMs},
    {DataControl,    "data_control_ms", QT_TRANSLATE_NOOP("bw::core", "Data control time"),   Unit::Milliseconds, 10, 655'350},
}};

struct MixedDefaults {
    BaudRate rate;
    int slotTime, minTsdr, maxTsdr, gapFactor; // 0 where the standard gives none
};

// DIN 19245-3, annex 2-B, tables 1 and 2. Min TSDR is from table 2, as Set_Prm cannot carry the 500 bits of table 1.
constexpr std::array<MixedDefaults, 6> kMixedDefaults{{
    {BaudRate::K9_6,    125,  30,   60, 1},
    {BaudRate::K19_2,   250,  60,  120, 1},
    {BaudRate::K93_75,  600, 125,  250, 1},
    {BaudRate::K187_5, 1500, 250,  500, 1},
    {BaudRate::K500,   3500, 255, 1000, 1},
    {BaudRate::M1_5,      0, 255,    0, 0},
}};
// clang-format on

/// Calculates the bus values in turn, each from the values that are already settled.
class Calculator {
public:
    explicit Calculator(const Project& project) : project_(project) {}

    /// Makes `value` at least `least`.
    void raise(BusValue value, std::int64_t least, const QString& reason, std::optional<StationId> station = {}) {
        BusFigure& figure = timing_.figures[value];
        if (least > figure.calculated || figure.reason.isEmpty()) {
            figure = {0, static_cast<int>(std::min<std::int64_t>(least, infoOf(value).max)), reason, station};
        }
    }

    /// Raises `value` to the highest setting of `key` in the stations' GSD files, times `factor` and on top of `base`.
    void raiseByStations(BusValue value, gsd::Key key, BitTime base = {}, int factor = 1) {
        for (const Station& station : project_.stations) {
            if (const auto* setting = station.gsd ? station.gsd->device.settings.find(key, project_.rate) : nullptr) {
                const int delay =
                    key == gsd::Key::MaxTsdr
                        ? station.gsd->device.settings.number(gsd::Key::ReactionDelay, project_.rate).value_or(0)
                        : 0;
                raise(value, base.bits + setting->number * factor + delay,
                      compose(tr("%1 needs it: %2"), station.label(), setting->keyword->name), station.id);
            }
        }
    }

    int settle(BusValue value) {
        BusFigure& figure = timing_.figures[value];
        const auto chosen = project_.overrides.find(value);
        figure.value = chosen == project_.overrides.end()
                           ? figure.calculated
                           : std::clamp(chosen->second, infoOf(value).min, infoOf(value).max);
        return figure.value;
    }

    void raiseForFms() {
        const auto row = std::ranges::find(kMixedDefaults, project_.rate, &MixedDefaults::rate);
        if (row == kMixedDefaults.end()) {
            return;
        }
        const QString reason = compose(tr("Default for DP and FMS on one bus at %1"), project_.rate);
        for (const auto& [value, least] : {std::pair(SlotTime, row->slotTime), std::pair(MinTsdr, row->minTsdr),
                                           std::pair(MaxTsdr, row->maxTsdr), std::pair(GapFactor, row->gapFactor)}) {
            if (least > 0) {
                raise(value, least, reason);
            }
        }
    }

    /// DIN 19245-3, clause 8: an FMS master has the token only for what is left of the DP masters' polling, and a DP
    /// master must be able to poll after it.
    void settleRotation(BitTime polling, BitTime longestPolling) {
        fdl::Parameters& bus = timing_.parameters;
        const BitTime usual = polling + bus.longestMessageCycle();
        const QString reason = tr("A cycle at max TSDR, and one longest telegram with its retries");
        if (project_.isMixed()) {
            raise(FmsRotation, usual.bits, reason);
            raise(TargetRotation, (longestPolling + BitTime{settle(FmsRotation)} + bus.longestMessageCycle()).bits,
                  tr("A DP master's cycle, the TTR of FMS masters, and one longest telegram with its retries"));
            bus.targetRotation = {settle(TargetRotation)};
        } else {
            raise(TargetRotation, usual.bits, reason);
            bus.targetRotation = {settle(TargetRotation)};
            raise(FmsRotation, bus.targetRotation.bits, tr("The same as TTR, as DP and FMS do not share this bus"));
            settle(FmsRotation);
        }
    }

    void settleLayer2() {
        fdl::Parameters& bus = timing_.parameters = fdl::Parameters::defaults(project_.rate);
        const QString byDefault = compose(tr("Default for %1"), project_.rate);
        if (project_.isMixed()) {
            raiseForFms();
        }
        for (const auto& [value, usual] :
             std::initializer_list<std::pair<BusValue, std::int64_t>>{{SlotTime, bus.slotTime.bits},
                                                                      {MinTsdr, bus.minTsdr.bits},
                                                                      {MaxTsdr, bus.maxTsdr.bits},
                                                                      {QuietTime, bus.quietTime.bits},
                                                                      {SetupTime, bus.setupTime.bits},
                                                                      {GapFactor, bus.gapFactor},
                                                                      {HighestStation, bus.highestStation.value()},
                                                                      {Retries, bus.retries}}) {
            const bool settledForFms = value == GapFactor && timing_.figures.contains(value);
            raise(value, settledForFms ? 0 : usual, byDefault);
        }
        bus.gapFactor = settle(GapFactor);
        bus.highestStation = Address(settle(HighestStation));
        bus.retries = settle(Retries);

        raiseByStations(QuietTime, gsd::Key::Tqui);
        bus.quietTime = {settle(QuietTime)};
        raiseByStations(SetupTime, gsd::Key::Tset);
        bus.setupTime = {settle(SetupTime)};

        raiseByStations(MinTsdr, gsd::Key::Trdy);
        raise(MinTsdr, bus.quietTime.bits + 1, tr("Longer than TQUI"));
        bus.minTsdr = {settle(MinTsdr)};

        raiseByStations(MaxTsdr, gsd::Key::MaxTsdr);
        raise(MaxTsdr, (kSyncTime + bus.safetyMargin()).bits, tr("35 + 2 × TSET + TQUI"));
        raise(MaxTsdr, bus.minTsdr.bits + 1, tr("Longer than min TSDR"));
        bus.maxTsdr = {settle(MaxTsdr)};

        const auto slowest = project_.overrides.contains(MaxTsdr) ? std::nullopt : timing_[MaxTsdr].forcedBy;
        raise(SlotTime, std::max(bus.shortestSlotTime().bits, bus.maxTsdr.bits + kSlotTimeMargin),
              slowest ? compose(tr("%1 needs it: max TSDR and a margin"), project_.find(*slowest)->label())
                      : tr("Max TSDR and a margin"),
              slowest);
        raiseByStations(SlotTime, gsd::Key::Tsdi, kCharacter + bus.safetyMargin());
        raiseByStations(SlotTime, gsd::Key::TransmissionDelay, bus.shortestSlotTime(), 2); // there and back
        bus.slotTime = {settle(SlotTime)};
    }

    void settleCycle(std::span<const dp::DataLengths> slaves) {
        fdl::Parameters& bus = timing_.parameters;
        const int masters = std::max<int>(1, std::ranges::count_if(project_.stations, &Station::isMaster));

        // With several DP masters, each is assumed to need the time for polling all slaves.
        settleRotation(dp::rotationTime(bus, masters, slaves, bus.maxTsdr),
                       dp::rotationTime(bus, 1, slaves, bus.maxTsdr));

        raise(Cycle, meanRotation(slaves).bits,
              counted(std::ssize(slaves), tr("One exchange with %1 slave, the token, and a share of the GAP polls"),
                      tr("One exchange with each of %1 slaves, the token, and a share of the GAP polls")));
        for (const Station& station : project_.stations) {
            const auto interval =
                std::chrono::microseconds(100) *
                (station.gsd ? station.gsd->device.settings.number(gsd::Key::MinSlaveInterval).value_or(0) : 0);
            timing_.minSlaveInterval = std::max(timing_.minSlaveInterval, interval);
            raise(Cycle, toBitTime(interval, bus.rate).bits,
                  compose(tr("%1 needs it: %2"), station.label(), "Min_Slave_Intervall"), station.id);
        }
        const BitTime cycle{settle(Cycle)};
        if (cycle.bits > timing_[Cycle].calculated) {
            timing_.minSlaveInterval = std::chrono::floor<std::chrono::microseconds>(toDuration(cycle, bus.rate));
        }

        using Tens = std::chrono::duration<std::int64_t, std::centi>;
        const auto span = toDuration(std::max(bus.targetRotation, cycle) * kWatchdogRotations, bus.rate);
        raise(Watchdog, std::max<std::int64_t>(std::chrono::ceil<Tens>(span).count(), 2) * 10,
              cycle > bus.targetRotation ? tr("Four times the cycle time") : tr("Four times TTR"));
        int longest = settle(Watchdog);
        for (const Station& station : project_.stations) {
            longest = std::max(longest, station.isDpSlave() ? station.dp.watchdogMs.value_or(0) : 0);
        }
        raise(DataControl, std::int64_t{std::max(longest, timing_[Watchdog].calculated)} * kControlWatchdogs,
              tr("Six times the longest watchdog"));
        settle(DataControl);
    }

    BusTiming take() { return std::move(timing_); }

private:
    BitTime meanRotation(std::span<const dp::DataLengths> slaves) const {
        std::set<Address> masters;
        std::set<Address> passive;
        for (const Station& station : project_.stations) {
            (station.isMaster() ? masters : passive).emplace(station.address);
        }
        return dp::meanRotationTime(timing_.parameters, masters.empty() ? std::set{Address()} : masters, passive,
                                    slaves);
    }

    const Project& project_;
    BusTiming timing_;
};

} // namespace

std::span<const BusValueInfo> busValues() {
    return kBusValues;
}

const BusValueInfo& infoOf(BusValue value) {
    return kBusValues.at(static_cast<std::size_t>(value));
}

fdl::Parameters BusTiming::parametersFor(const Station& master) const {
    fdl::Parameters own = parameters;
    own.targetRotation = master.isDp() ? own.targetRotation : BitTime{(*this)[FmsRotation].value};
    return own;
}

std::optional<double> BusTiming::milliseconds(BusValue value) const {
    switch (infoOf(value).unit) {
    case Unit::Bits: return toMilliseconds({(*this)[value].value}, parameters.rate);
    case Unit::Milliseconds: return (*this)[value].value;
    case Unit::None: break;
    }
    return std::nullopt;
}

BusTiming calculateTiming(const Project& project, std::span<const dp::DataLengths> slaves) {
    Calculator calculator(project);
    calculator.settleLayer2();
    calculator.settleCycle(slaves);
    return calculator.take();
}

Findings checkTiming(const Project& project, const BusTiming& timing) {
    Findings findings;
    const auto check = [&](bool wrong, Severity severity, Rule rule, BusValue value, const QString& message) {
        if (wrong) {
            findings.push_back({.severity = severity, .rule = rule, .message = message, .key = infoOf(value).key});
        }
    };
    for (const auto& [value, chosen] : project.overrides) {
        const BusValueInfo& info = infoOf(value);
        check(chosen < info.min || chosen > info.max, Severity::Error, Rule::BusRange, value,
              compose(tr("%1 is %2, and must be from %3 to %4."), tr(info.title), chosen, info.min, info.max));
    }

    const fdl::Parameters& bus = timing.parameters;
    const auto text = [&](BitTime time) { return bitsText(time, bus.rate); };
    const BitTime leastSlotTime = std::max(bus.shortestSlotTime(), bus.maxTsdr + BitTime{kSlotTimeMargin});
    check(bus.slotTime < leastSlotTime, Severity::Error, Rule::SlotTimeShort, SlotTime,
          compose(tr("The slot time ends before the slowest station must have answered. It needs at least %1."),
                  text(leastSlotTime)));
    check(bus.slotTime > fdl::kLongestPlcSlotTime, Severity::Note, Rule::SlotTimeLong, SlotTime,
          compose(tr("Many controllers take no slot time above %1 bits. At a lower rate the same time needs fewer."),
                  fdl::kLongestPlcSlotTime.bits));
    check(bus.minTsdr >= bus.maxTsdr, Severity::Error, Rule::TsdrOrder, MinTsdr,
          tr("Min TSDR must be shorter than max TSDR."));
    check(bus.quietTime >= bus.minTsdr, Severity::Error, Rule::TquiLong, QuietTime,
          tr("TQUI must be shorter than min TSDR, or a reply starts before its receiver listens."));
    check(bus.maxTsdr < kSyncTime + bus.safetyMargin(), Severity::Error, Rule::MaxTsdrShort, MaxTsdr,
          compose(tr("Max TSDR must be at least 35 + 2 × TSET + TQUI, which is %1."),
                  text(kSyncTime + bus.safetyMargin())));
    check(bus.maxTsdr.bits > kLongestPlcTsdr, Severity::Note, Rule::MaxTsdrLong, MaxTsdr,
          compose(tr("Many controllers take no max TSDR above %1 bits."), kLongestPlcTsdr));
    check(timing.cycle().bits < timing[Cycle].calculated, Severity::Warning, Rule::CycleShort, Cycle,
          compose(tr("The cycle cannot be shorter than %1. %2."), text({timing[Cycle].calculated}),
                  timing[Cycle].reason));
    check(
        !timing[Cycle].forcedBy && bus.targetRotation.bits < timing[Cycle].calculated, Severity::Warning,
        Rule::TtrShort, TargetRotation,
        compose(tr("TTR is shorter than one cycle, %1, so a cycle takes several tokens and other masters get no time."),
                text({timing[Cycle].calculated})));
    check(project.isMixed() && !timing[Cycle].forcedBy && timing[FmsRotation].value < timing[Cycle].calculated,
          Severity::Warning, Rule::TtrFmsShort, FmsRotation,
          compose(tr("The TTR of FMS masters is shorter than the DP cycle, %1, so they get no time to send."),
                  text({timing[Cycle].calculated})));
    check(
        timing[DataControl].value < timing[DataControl].calculated, Severity::Warning, Rule::DataControlShort,
        DataControl,
        compose(tr("The data control time is less than six watchdogs, %1 ms, so a healthy slave may count as failed."),
                timing[DataControl].calculated));
    return findings;
}

} // namespace bw::core
