#include "tests/support/trial_faults.h"

#include "protocol/sim/dp_master.h"

namespace bw::test {
namespace trial_faults {
namespace {

using namespace core;
using namespace std::chrono_literals;
using Plant = TrialPlant;

QString order(const char* verb, int slave, const char* rest = "") {
    return compose("%1 %2 %3", verb, slave, rest).trimmed();
}

void takeAway(Plant& it, int slave, int /*other*/) {
    std::erase_if(it.plant.stations, [slave](const core::Station& station) { return station.address == slave; });
}

void withPanel(Plant& it, int /*slave*/, int /*other*/) {
    it.hasPanel = true;
    // A station at a wrong address is heard only if the poll of the GAP gets there.
    const bool hasStray = std::ranges::any_of(it.slaves, [&](int slave) { return !it.plant.at(slave); });
    it.plan.overrides[BusValue::HighestStation] = hasStray ? 126 : 15;
    it.plan.overrides[BusValue::GapFactor] = 1;
}

void plugPanelIn(Plant& it) {
    it.panel().join();
    for (int waits = 0; waits < 100 && it.panel().presence() != fdl::Master::Presence::InRing; ++waits) {
        it.run(it.step);
    }
}

/// For a fault that is there from the start.
template <Rule kRule>
PlantedCause standing(Plant& /*plant*/, int slave, int /*other*/) {
    return {{kRule}, slave};
}

PlantedCause flap(Plant& it, int slave, int /*other*/) {
    for (int round = it.draw(1, 4); round > 0; --round) {
        it.run(it.step / 4, order("unplug", slave));
        it.run(it.step / 2, order("plug", slave));
    }
    return {{Rule::StationLost}, slave};
}

void shortenWatchdog(Plant& it, int slave, int /*other*/) {
    // The other slaves' watchdogs follow the longer cycle.
    it.cycle = std::max(it.cycle, 15ms) * 2;
    it.step = std::max(it.step, it.cycle * 30);
    it.plan.overrides[BusValue::Cycle] = static_cast<int>(toBitTime(it.cycle, it.plan.rate).bits);
    it.planned(slave).dp.watchdogMs = std::max(static_cast<int>(it.cycle / 20ms) * 10, 10);
}

PlantedCause loosen(Plant& it, int slave, int /*other*/) {
    it.spoil([&it, slave, percent = it.draw(20, 40)](const fdl::Frame& frame) {
        return frame.isReply() && frame.source.value() == slave && it.draw(0, 99) < percent;
    });
    it.run(it.step * 3);
    return {{Rule::RepeatsAtStation}, slave};
}

/// Now and then a request and all its repeats are damaged. The master then lets the slave go, as a Siemens one does.
PlantedCause hitRequests(Plant& it, int slave, int /*other*/) {
    const auto left = std::make_shared<int>();
    dp::SlaveHandler* handler = it.masterOf(slave).slave(Address(slave));
    it.spoil([slave, left, handler](const fdl::Frame& frame) {
        const bool isHit = frame.isRequest() && frame.destination.value() == slave && *left > 0;
        if (isHit && --*left == 0) {
            handler->setActive(false);
        }
        return isHit;
    });
    for (int round = it.draw(2, 6); round > 0; --round) {
        *left = it.plan.overrides.at(BusValue::Retries) + 1;
        it.run(it.step / 4);
        handler->setActive(true);
        it.run(it.step / 2);
    }
    return {{Rule::StationLost, Rule::RepeatsAtStation}, slave};
}

PlantedCause cut(Plant& it, int /*slave*/, int /*other*/) {
    const int first = it.draw(4, static_cast<int>(it.slaves.size()) - 2);
    for (const int address : std::span(it.slaves).subspan(first)) {
        it.run(0ms, order("unplug", address));
    }
    return {{Rule::CableBroken}, it.slaves[first]};
}

void moveAddress(Plant& it, int slave, int /*other*/) {
    it.plan.overrides[BusValue::HighestStation] = 126;
    it.plan.overrides[BusValue::GapFactor] = 1;
    it.real(slave).address = it.freeAddress();
}

template <bool kTogether>
PlantedCause restart(Plant& it, int slave, int other) {
    for (int round = it.draw(1, 3); round > 0; --round) {
        it.run(0ms, kTogether ? order("restart", other) : QString());
        it.run(it.step, order("restart", slave));
    }
    return {{Rule::StationRestarted}, slave};
}

PlantedCause holdToken(Plant& it, int /*slave*/, int /*other*/) {
    constexpr std::size_t kLength = 200;
    plugPanelIn(it);
    const BitTime watchdog = toBitTime(compile(it.plan).slaves.back().watchdog, it.plan.rate);
    for (int round = it.draw(1, 3); round > 0; --round) {
        for (BitTime held; held < watchdog * 3 / 2; held += wireTime(kLength)) {
            it.send({kBroadcast, fdl::Function::SdnHigh, Sap(20), Sap(20), Bytes(kLength, 0x55)});
        }
        it.run(it.step + std::chrono::ceil<std::chrono::milliseconds>(toDuration(watchdog * 3, it.plan.rate)));
    }
    return {{Rule::TokenHeld}, 0};
}

PlantedCause runDrive(Plant& it, int slave, int /*other*/) {
    for (int round = it.draw(2, 4); round > 0; --round) {
        it.masterOf(slave).slave(Address(slave))->setOutputs({0x01});
        it.addNoise(it.draw(15, 25) / 100.0);
        it.run(it.step * it.draw(2, 3));
        it.masterOf(slave).slave(Address(slave))->setOutputs({0x00});
        it.addNoise(0);
        it.run(it.step * it.draw(2, 3));
    }
    return {{Rule::NoiseFollowsStation}, slave};
}

PlantedCause loseTerminator(Plant& it, int /*slave*/, int /*other*/) {
    it.addNoise(it.draw(10, 20) / 100.0);
    it.run(it.step * 3, order("unplug", it.slaves.back()));
    if (it.draw(0, 1) == 0) {
        it.addNoise(0);
        it.run(0ms, order("plug", it.slaves.back()));
    }
    return {{Rule::StationLost}, it.slaves.back()};
}

PlantedCause breakParameters(Plant& it, int slave, int /*other*/) {
    dp::SlaveSet set = it.masterOf(slave).slave(Address(slave))->set();
    if (it.draw(0, 1) == 0) {
        set.prm.watchdog.first = 0;
    } else {
        set.prm.reserved = 1;
    }
    it.masterOf(slave).loadSlave(set);
    return {{Rule::PrmFault}, slave};
}

PlantedCause compete(Plant& it, int slave, int /*other*/) {
    const dp::SlaveSet set = it.masterOf(slave).slave(Address(slave))->set();
    it.traffic().master(it.plan.at(slave)->dp.master == 2 ? 0 : 1).dp().loadSlave(set);
    return {{Rule::MastersCompete}, slave};
}

void makeDrive(Plant& it, int slave, int /*other*/) {
    it.real(slave).dp.cfg = it.planned(slave).dp.cfg = {0xF1};
    it.planned(slave).dp.profile = DeviceProfile::Drive;
}

PlantedCause tripDrive(Plant& it, int slave, int /*other*/) {
    it.run(it.step, order("inputs", slave, "03 31 00 00"));
    it.run(std::max(300ms, it.cycle * 3), order("inputs", slave, "03 38 00 00"));
    it.run(0ms, order("inputs", slave, "03 31 00 00"));
    return {{Rule::DriveFault}, slave};
}

void configureWithoutModules(Plant& it, int slave, int /*other*/) {
    it.planned(slave).textsFrom = loadGsd(":/demo/BWRIO8.gsd").value();
    it.real(slave).dp.ident = it.planned(slave).dp.ident = it.planned(slave).textsFrom->device.ident();
    it.real(slave).dp.cfg = it.planned(slave).dp.cfg = {0xE1, 0xD1};
}

PlantedCause answerLate(Plant& it, int slave, int /*other*/) {
    const fdl::Parameters bus = compile(it.plan).bus.parameters;
    it.stranger.delay = bus.slotTime + BitTime{it.draw(20, 120)};
    const Bytes inputs(layOut(it.planned(slave)).lengths.inputBytes);
    it.stranger.answer = [slave, inputs](const fdl::Frame& request) {
        if (!request.isRequest() || request.destination.value() != slave) {
            return Bytes();
        }
        const Bytes waiting{0x02, 0x05, 0x00, 0xFF, 0x12, 0x34};
        fdl::Frame reply{.destination = request.source,
                         .source = request.destination,
                         .control = {0x08},
                         .destinationSap = request.sourceSap,
                         .sourceSap = request.destinationSap};
        if (request.control.function() == fdl::Function::FdlStatus) {
            reply.control = {};
        } else if (!request.destinationSap) {
            reply.data = inputs;
        } else if (request.destinationSap == dp::sapOf(dp::Service::SlaveDiag)) {
            reply.data = waiting;
        } else {
            reply = fdl::Frame::shortAck();
        }
        return encode(reply);
    };
    it.run(it.step, order("unplug", slave));
    return {{Rule::ResponseSlow}, slave};
}

PlantedCause speakPpi(Plant& it, int /*slave*/, int /*other*/) {
    plugPanelIn(it);
    for (int round = 0; round < 3; ++round) {
        it.send({.destination = Address(1),
                 .function = fdl::Function::SrdLow,
                 .data = *parseHex("32 01 00 00 01 00 00 02 00 00 04 00")});
        it.run(it.step / 4);
    }
    return {{Rule::NotDp}, 1};
}

using enum TrialFault::Trait;

// clang-format off
const std::vector<TrialFault> kFaults{
    {"slave unplugged", Plain, nullptr, [](Plant& it, int slave, int) { it.run(0ms, order("unplug", slave)); return PlantedCause{{Rule::StationLost}, slave}; }},
    {"slave drops out now and then", Plain, nullptr, flap},
    {"slave absent", LeavesAddressEmpty, takeAway, standing<Rule::StationMissing>},
    {"wrong device", Plain, [](Plant& it, int slave, int) { it.real(slave).dp.ident = 0xFFF1; }, standing<Rule::PrmFault>},
    {"wrong module", Plain, [](Plant& it, int slave, int) { it.real(slave).dp.cfg.push_back(0x10); }, standing<Rule::CfgFault>},
    {"parameters break the standard", Plain, nullptr, breakParameters},
    {"identifiers fit no modules", NeedsProject | NeedsStartUp, configureWithoutModules, standing<Rule::NoReading>},
    {"address doubled", Plain, [](Plant& it, int slave, int) { it.plant.add({.address = slave, .dp = {.ident = 0xFFFF, .cfg = {0x10}}}); }, standing<Rule::AddressDoubled>},
    {"address set wrongly", LeavesAddressEmpty, moveAddress, [](Plant& it, int slave, int) { it.run(it.step * 10); return PlantedCause{{Rule::AddressWrong}, slave}; }},
    {"addresses swapped", Plain, [](Plant& it, int slave, int other) { std::swap(it.real(slave).address, it.real(other).address); }, standing<Rule::AddressesSwapped>},
    {"standing diagnosis", Plain, nullptr, [](Plant& it, int slave, int) { it.run(0ms, order("diag", slave, "80 42 26")); return PlantedCause{{Rule::ChannelDiagnosis}, slave}; }},
    {"passing diagnosis", Plain, nullptr, [](Plant& it, int slave, int) { it.run(it.step / 2, order("diag", slave, "80 42 26")); it.run(0ms, order("diag", slave)); return PlantedCause{{Rule::ChannelDiagnosis}, slave}; }},
    {"backplane broken", Plain, nullptr, [](Plant& it, int slave, int) { it.run(0ms, order("diag", slave, "44 FF FF 01 09 82 00 00 FD FF FF FF 03")); return PlantedCause{{Rule::BackplaneBroken}, slave}; }},
    {"short drive fault", NeedsProject, makeDrive, tripDrive},
    {"wrong length", NeedsStartUp, nullptr, [](Plant& it, int slave, int) { it.run(0ms, order("length", slave, "20")); return PlantedCause{{Rule::LengthMismatch}, slave}; }},
    {"slave restarts", Plain, nullptr, restart<false>},
    {"slaves restart together", Plain, nullptr, restart<true>},
    {"watchdog too short", Plain, shortenWatchdog, standing<Rule::WatchdogNear>},
    {"answer after the slot time", Plain, nullptr, answerLate},
    {"loose contact", Plain, nullptr, loosen},
    {"drop-outs after damaged requests", Plain, nullptr, hitRequests},
    {"noise while a drive runs", Plain, nullptr, runDrive},
    {"terminator goes off with the last station", Plain, nullptr, loseTerminator},
    {"cable cut", NeedsOneMaster | NeedsProject | EndsAll, nullptr, cut},
    // A Clear within seconds of another fault counts as its effect.
    {"master goes to Clear", EndsAll, nullptr, [](Plant& it, int, int) { it.run(3s); it.traffic().master(0).dp().requestMode(dp::Mode::Clear); return PlantedCause{{Rule::MasterClear}, 1}; }},
    {"master in Clear when we connect", StartsInClear, nullptr, [](Plant& it, int, int) { it.run(11s); it.traffic().master(0).dp().requestMode(dp::Mode::Operate); return PlantedCause{{Rule::MasterClear}, 1}; }},
    {"two masters want one slave", NeedsSecondMaster, nullptr, compete},
    {"panel holds the token", NeedsPanel, withPanel, holdToken},
    {"PPI on the bus", NeedsPanel, withPanel, speakPpi},
    {"token dropped", NeedsSecondMaster | EndsAll, nullptr, [](Plant& it, int, int) { it.traffic().master(1).station().dropToken(); return PlantedCause{{Rule::TokenLost, Rule::MasterLockedOut}, 2}; }},
    {"second master unplugged", NeedsSecondMaster | EndsAll, nullptr, [](Plant& it, int, int) { it.traffic().bus().setPlugged(it.traffic().master(1).station(), false); return PlantedCause{{Rule::TokenLost}, 2}; }},
    {"only master stops", NeedsOneMaster | EndsAll, nullptr, [](Plant& it, int, int) { it.traffic().master(0).station().halt(); it.run(6s); return PlantedCause{{Rule::BusSilent}, std::nullopt}; }},
    {"slave jams the bus", EndsAll, nullptr, [](Plant& it, int slave, int) { it.run(200ms, order("jam", slave)); return PlantedCause{{Rule::BusJammed}, slave}; }},
    {"bus turns to garbage", EndsAll, nullptr, [](Plant& it, int, int) { it.isGarbled = true; it.run(200ms); return PlantedCause{{Rule::WrongRate, Rule::BusJammed}, std::nullopt}; }},
};
// clang-format on

} // namespace
} // namespace trial_faults

std::span<const TrialFault> trialFaults() {
    return trial_faults::kFaults;
}

} // namespace bw::test
