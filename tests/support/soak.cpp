#include "tests/support/soak.h"

#include "core/compile/fms_setup.h"
#include "core/compile/master_sets.h"
#include "core/edit/fms_connect.h"
#include "core/model/fms_fields.h"
#include "core/session/line.h"
#include "core/simulation/simulated_slaves.h"
#include "tests/support/online_rig.h"

namespace bw::test {
namespace {

using namespace std::chrono_literals;
using core::compose;

constexpr int kFirstSlave = 4;
constexpr int kSlaves = 120;
constexpr int kObject = 100;
/// Client and server: master to master, and a master to each of two slaves of other masters.
constexpr std::array<std::pair<int, int>, 3> kConnections{{{1, 2}, {2, 6}, {3, 7}}};

core::Project plant() {
    core::Project project;
    project.overrides = {{core::BusValue::Retries, 3},
                         {core::BusValue::HighestStation, 3},
                         {core::BusValue::SlotTime, core::usbSlotTime(project, true).value()}};
    for (int address = 1; address < kFirstSlave + kSlaves; ++address) {
        project.add(address < kFirstSlave
                        ? core::Station{.address = address, .kind = core::StationKind::DpMaster}
                        : core::Station{.address = address,
                                        .dp = {.master = address % 3 + 1, .ident = address, .cfg = {0x31}}});
    }
    for (const auto& [client, server] : kConnections) {
        core::Station& serving = project.stations[server - 1];
        serving.fms.objects.push_back(
            objectFrom({{"index", core::toText(kObject)}, {"type", "octet-string"}, {"length", "4"}}, serving, {}));
        const core::Station& calling = project.stations[client - 1];
        const auto made =
            connectStations(project, calling.id, serving.id, usualTypeFor(calling, serving), lli::User::Fms);
        for (const int address : {client, server}) {
            lli::Entry& entry = project.stations[address - 1].fms.crl.entries.back();
            entry.controlIntervalMs = made ? 3000 : 0;
            entry.jobTimerMs = 5000; // a stray short acknowledgement can confirm a request that never arrived
        }
    }
    return project;
}

/// Each slave's data names it.
Bytes dataOf(int address, std::uint8_t mark) {
    return {static_cast<std::uint8_t>(address), mark};
}

constexpr std::uint8_t kInput = 0x11;
constexpr std::uint8_t kOutput = 0x22;

template <class List>
auto& anyOf(List& list, std::mt19937& random) {
    return *std::next(list.begin(), random() % list.size());
}

} // namespace

Bytes Unreliable::poll(BitTime now) {
    if (now >= heldUntil_) {
        heldUntil_ = kNever;
        return std::exchange(held_, {});
    }
    Bytes reply = station_.poll(now);
    if (reply.empty() || std::cmp_greater_equal(random_() % 1000, perMille_)) {
        return reply;
    }
    const auto fault = random_() % 3; // lost, late or doubled
    if (fault > 0) {
        held_ = reply;
        heldUntil_ =
            now + wireTime(reply.size()) + BitTime{static_cast<std::int64_t>(random_() % (slotTime_.bits * 3))};
    }
    return fault == 2 ? reply : Bytes();
}

Soak::Soak(std::uint32_t seed) : random_(seed), bus_(seed) {
    const core::Project project = plant();
    const core::Compiled compiled = compile(project);
    parameters_ = compiled.bus.parameters;
    watchdog_ = bitsOf(compiled.slaves.front().watchdog);
    referee_.emplace(bus_, parameters_.rate);
    for (const core::Station& station : project.stations) {
        if (!station.isMaster()) {
            addSlave(station, compiled);
            continue;
        }
        const core::MasterSets sets = setsOf(project, compiled, station);
        sim::DpMaster& master = masters_.emplace_back(sets.bus, sets.slaves);
        for (const dp::SlaveSet& set : sets.slaves) {
            master.dp().slave(set.address)->setOutputs(dataOf(set.address.value(), kOutput));
        }
        master.dp().listener.cycle = [this, &master](BitTime) { watchInputs(master.dp()); };
        master.takeRealHabits();
        bus_.attach(master.station());
        referee_->protect(master.station());
        addFms(station, master.station());
    }
    for (const auto& [client, server] : kConnections) {
        const auto& entries = stacks_.at(client).crl().entries;
        users_.push_back(
            keepWritingFms(client, std::ranges::find(entries, server, &lli::Entry::remoteAddress)->cref, server));
    }
    addGuest(project);
}

void Soak::addGuest(const core::Project& project) {
    const OnlineRig::Adapter adapter;
    const auto line = lineThrough(adapter, {.project = project}, parameters_);
    guest_.emplace(Address(0), line->parameters, line->guest);
    computer_.emplace(bus_, *guest_, parameters_.rate, adapter.habits);
    referee_->judge(computer_->adapter(), guest_->address());
    guest_->onEvent([this](fdl::RingEvent event) {
        counts["tokens that the guest handed back"] += event.kind == fdl::RingEvent::Kind::TokenRecovered ? 1 : 0;
    });
    users_.push_back(keepWritingRecords(*guest_));
}

void Soak::addSlave(const core::Station& station, const core::Compiled& compiled) {
    const int address = station.address;
    sim::DpSlave& slave =
        slaves_
            .try_emplace(address, Address(address),
                         profileOf(station, compiled.find(station.id)->layout, parameters_.rate), parameters_.rate)
            .first->second;
    slave.setInputs(dataOf(address, kInput));
    slave.dpv1()->onWrite = [this, address](ByteView data) { noteWrite("DP-V1", address, data); };
    bus_.attach(taps_.emplace_back(slave, random_, replyFaultsPerMille_, parameters_.slotTime));
    referee_->protect(slave, taps_.back());
    addFms(station, slave.link(), parameters_.rate);
}

void Soak::addFms(const core::Station& station, auto&... link) {
    if (station.speaksFms()) {
        stacks_.try_emplace(station.address, link..., setupOf(station))
            .first->second.onIndication([this, address = station.address](const fms::Indication& seen) {
                if (seen.kind == fms::Indication::Kind::Write && !seen.failure) {
                    noteWrite("FMS", address, seen.data);
                }
            });
    }
}

void Soak::violate(const QString& what) {
    if (violations.size() < 10) {
        violations << compose("%1 ms: %2", qRound64(toMilliseconds(bus_.now(), parameters_.rate)), what);
    }
}

Bytes Soak::nextWrite(int station) {
    ++writes_;
    return {static_cast<std::uint8_t>(station), static_cast<std::uint8_t>(writes_ >> 16),
            static_cast<std::uint8_t>(writes_ >> 8), static_cast<std::uint8_t>(writes_)};
}

void Soak::noteWrite(const QString& service, int station, ByteView data) {
    if (data.empty() || data[0] != station || !applied_.insert(toBytes(data)).second) {
        violate(compose("station %1 took the %2 write %3 twice, or is not meant", station, service, data));
    }
}

Task<> Soak::keepWritingFms(int client, int cref, int server) {
    fdl::Master& master = std::next(masters_.begin(), client - 1)->station();
    while (true) {
        co_await master.sleep(bitsOf(50ms));
        const Bytes data = nextWrite(server);
        const fms::Client connection(stacks_.at(client), cref);
        auto writing = connection.write({kObject}, data);
        if (const auto written = co_await writing) {
            ++counts[compose("FMS writes to %1", server)];
            if (!applied_.contains(data)) {
                violate("an FMS write was confirmed and not made");
            }
        }
    }
}

Task<> Soak::keepWritingRecords(fdl::Master& master) {
    constexpr dpv1::Place kPlace{0, 1};
    while (true) {
        co_await master.sleep(bitsOf(50ms));
        master.join(); // as a user would, after it has had to leave the ring
        const int address = anyOf(slaves_, random_).first;
        dpv1::Class2Connection connection(master, Address(address));
        if (const auto opened = co_await connection.open(); !opened) {
            continue;
        }
        const Bytes data = nextWrite(address);
        const auto written = co_await connection.write(kPlace, data);
        const auto read = co_await connection.read(kPlace);
        if (written && read) {
            ++counts["DP-V1 writes"];
            if (*read != data) {
                violate(compose("station %1 was written %2, and gave %3 back", address, data, *read));
            }
        }
        co_await connection.close();
    }
}

void Soak::watchInputs(const dp::Class1Master& master) {
    ++counts["DP cycles"];
    for (const auto& [address, handler] : master.slaves()) {
        if (!handler.inputs().empty() && handler.inputs() != dataOf(address.value(), kInput)) {
            violate(compose("station %1 is credited with the inputs %2", address, handler.inputs()));
        }
    }
}

void Soak::watchOutputs() {
    for (sim::DpMaster& master : masters_) {
        const Address own = master.station().address();
        if (master.dp().mode() == dp::Mode::Operate) {
            inClearSince_[own] = bus_.now();
        }
        // One that does not hear its master has its watchdog.
        const bool mustBeOff = bus_.now() - inClearSince_[own] > watchdog_ + bitsOf(100ms);
        counts["looks at outputs in Clear"] += mustBeOff ? 1 : 0;
        for (const auto& [address, handler] : master.dp().slaves()) {
            const Bytes& outputs = slaves_.at(address.value()).outputs();
            if (outputs != Bytes(2) && (mustBeOff || outputs != dataOf(address.value(), kOutput))) {
                violate(compose("station %1 has the outputs %2", address, outputs));
            }
        }
    }
}

void Soak::watchTokens() {
    // One that has passed it on holds it until it hears its successor, so a moment with two is usual.
    const auto holders = std::ranges::count_if(masters_, [&](sim::DpMaster& master) {
        return master.station().holdsToken() && !unplugged_.contains(&master.station());
    });
    oneTokenAt_ = holders <= 1 ? bus_.now() : oneTokenAt_;
    if (bus_.now() - oneTokenAt_ > parameters_.slotTime * 100) {
        violate("there have been two tokens for 100 slot times");
        oneTokenAt_ = bus_.now();
    }
}

void Soak::pass(std::chrono::milliseconds time) {
    for (; time > 0ms; time -= 1ms) {
        bus_.runFor(bitsOf(1ms));
        watchTokens();
        if (time % 10ms == 0ms) {
            watchOutputs();
        }
    }
}

void Soak::injectFault() {
    const auto unplug = [this](const Station& station) {
        bus_.setPlugged(station, false);
        unplugged_.insert(&station);
    };
    const std::vector<std::pair<const char*, std::function<void()>>> faults{
        {"bit errors", [this] { bus_.setNoise(0.002); }},
        {"lost, late and doubled replies", [this] { replyFaultsPerMille_ = 30; }},
        {"slaves unplugged", [&] { unplug(anyOf(taps_, random_)); }},
        {"slaves restarted", [this] { anyOf(slaves_, random_).second.restart(); }},
        {"tokens lost",
         [&] {
             const auto holder =
                 std::ranges::find_if(masters_, [](sim::DpMaster& master) { return master.station().holdsToken(); });
             unplug((holder == masters_.end() ? masters_.front() : *holder).station());
         }},
        {"addresses doubled",
         [this] {
             if (const sim::DpSlave& original = anyOf(slaves_, random_).second; !twin_) {
                 bus_.attach(twin_.emplace(original.address(), sim::DpProfile{.ident = 0xEEEE, .cfg = {0x10}},
                                           parameters_.rate));
             }
         }},
        {"tokens dropped", [this] { anyOf(masters_, random_).station().dropToken(); }},
        {"bytes lost and damaged in the adapter",
         [this] {
             computer_->adapter().habits().lossRate = 0.001;
             computer_->adapter().habits().parityErrorRate = 0.001;
         }},
        {"stalls of the PC", [this] { computer_->adapter().stallUntil(bus_.now() + bitsOf(1ms * (random_() % 200))); }},
        {"masters in Clear", [this] { anyOf(masters_, random_).dp().requestMode(dp::Mode::Clear); }},
        {"faults ended", [this] { mend(); }}};
    const auto& [name, inject] = anyOf(faults, random_);
    ++counts[name];
    inject();
}

void Soak::mend() {
    computer_->adapter().habits() = OnlineRig::Adapter().habits;
    bus_.setNoise(0);
    replyFaultsPerMille_ = 0;
    for (const Station* station : std::exchange(unplugged_, {})) {
        bus_.setPlugged(*station, true);
    }
    if (twin_) {
        bus_.detach(*twin_);
        twin_.reset();
    }
    for (sim::DpMaster& master : masters_) {
        master.dp().requestMode(dp::Mode::Operate);
    }
}

void Soak::suffer(std::chrono::seconds time) {
    for (std::chrono::milliseconds left = time; left > 0ms; left -= 250ms) {
        injectFault();
        pass(250ms);
    }
}

bool Soak::isWhole() {
    return std::ranges::all_of(
               slaves_, [](const auto& entry) { return entry.second.outputs() == dataOf(entry.first, kOutput); }) &&
           std::ranges::all_of(masters_, [](sim::DpMaster& master) {
               return master.station().ring().masters().size() == 4 &&
                      std::ranges::all_of(master.dp().slaves(),
                                          [](const auto& entry) { return entry.second.isExchanging(); });
           });
}

bool Soak::recover() {
    mend();
    auto before = counts;
    const auto hasWorked = [&](const QString& what) { return counts[what] > before[what]; };
    for (const std::string& harm : referee_->violations()) {
        violations << core::toText(harm);
    }
    for (int turn = 0; turn < 300; ++turn) {
        pass(100ms);
        if (isWhole() && hasWorked("DP-V1 writes") && std::ranges::all_of(kConnections, [&](const auto& ends) {
                return hasWorked(compose("FMS writes to %1", ends.second));
            })) {
            return true;
        }
    }
    return false;
}

} // namespace bw::test
