#include "tests/support/fault_trial.h"

#include "core/monitor/conclusions.h"
#include "protocol/sim/dp_master.h"
#include "tests/support/traffic.h"

#include <random>

namespace bw::test {
namespace fault_trial {
namespace {

using namespace core;
using namespace std::chrono_literals;

enum class Fault : std::uint8_t {
    Unplugged,
    Flapping,
    Absent,
    WrongIdent,
    WrongModule,
    Doubled,
    StandingDiagnosis,
    PassingDiagnosis,
    ShortWatchdog,
    LooseContact,
    Clear,
    CableCut,
    MasterStops,
    SecondMasterLost,
    TokenDropped,
};

constexpr std::array kFaultNames{"slave unplugged",    "slave drops out now and then",
                                 "slave absent",       "wrong device",
                                 "wrong module",       "address doubled",
                                 "standing diagnosis", "passing diagnosis",
                                 "watchdog too short", "loose contact",
                                 "master in Clear",    "cable cut",
                                 "only master stops",  "second master unplugged",
                                 "token dropped"};

struct Cause {
    std::vector<AnyRule> rules; ///< any of which is right
    std::optional<int> station;
};

QString nameOf(const AnyRule& rule, std::optional<int> station) {
    return rule.name() + (station ? '@' + toText(*station) : QString());
}

/// Sends one character into the answers of a station, now and then.
class LooseContact final : public bw::Station {
public:
    void spoil(BitTime time) { due_ = time; }
    void receive(ByteView /*bytes*/, BitTime /*now*/) override {}
    Bytes poll(BitTime /*now*/) override {
        due_ = kNever;
        return {0xFF};
    }
    BitTime deadline() const override { return due_; }

private:
    BitTime due_ = kNever;
};

class Plot {
public:
    explicit Plot(unsigned seed) : random_(seed) {}

    int draw(int least, int most) {
        return least + static_cast<int>(random_() % static_cast<unsigned>(most - least + 1));
    }
    bool isNoisy() const { return damagedIn10000_ > 0; }

    Findings play(const std::vector<Fault>& faults) {
        const auto has = [&](Fault fault) { return std::ranges::count(faults, fault) > 0; };
        build(has(Fault::SecondMasterLost) || has(Fault::TokenDropped) ||
              (!has(Fault::MasterStops) && !has(Fault::CableCut) && draw(0, 2) == 0));
        plant_ = plan_;
        for (std::size_t number = 0; number < faults.size(); ++number) {
            prepare(faults[number], slaves_[number]);
        }
        Traffic traffic(plant_, plan_);
        equip(traffic);
        for (std::size_t number = 0; number < faults.size(); ++number) {
            traffic.run(0ms, faults[number] == Fault::Absent ? compose("unplug %1", slaves_[number]) : QString());
        }
        traffic.run(step_ * 3);
        for (std::size_t number = 0; number < faults.size(); ++number) {
            strike(traffic, faults[number], slaves_[number]);
            traffic.run(step_);
        }
        traffic.run(step_ * 2);
        traffic.notePassingTime();
        return explainTraffic(traffic.statistics(), has(Fault::CableCut) || draw(0, 1) == 0 ? &plan_ : nullptr);
    }

    std::vector<Cause> causes;

private:
    void build(bool hasSecondMaster) {
        constexpr std::array kRates{BaudRate::K19_2, BaudRate::K187_5, BaudRate::K500, BaudRate::M1_5, BaudRate::M12};
        plan_.rate = kRates.at(draw(0, kRates.size() - 1));
        plan_.overrides[BusValue::Retries] = draw(1, 3);
        plan_.overrides[BusValue::HighestStation] = draw(0, 1) == 0 ? 15 : 126;
        plan_.add({.address = 1, .kind = StationKind::DpMaster, .place = {.cablePosition = 0}});
        if (hasSecondMaster) {
            plan_.add({.address = 2, .kind = StationKind::DpMaster});
        }
        for (int count = draw(3, 30); std::ssize(slaves_) < count;) {
            const int address = draw(3, 125);
            if (plan_.at(address)) {
                continue;
            }
            slaves_.push_back(address);
            const Bytes cfg{static_cast<std::uint8_t>(0x10 + draw(0, 15)),
                            static_cast<std::uint8_t>(0x20 + draw(0, 7))};
            plan_.add({.address = address,
                       .dp = {.master = hasSecondMaster && slaves_.size() % 3 == 0 ? 2 : 1,
                              .ident = draw(1, 0xFFF0),
                              .cfg = cfg},
                       .place = {.cablePosition = static_cast<int>(slaves_.size())}});
        }
        // Long enough for the ring to form, and for some dozen cycles.
        step_ = std::chrono::ceil<std::chrono::milliseconds>(
            toDuration(compile(plan_).bus.cycle() * 30 + 100'000_bits, plan_.rate));
        damagedIn10000_ = draw(0, 3) == 0 ? 0 : draw(1, 100);
    }

    void prepare(Fault fault, int address) {
        core::Station& real = *plant_.find(plant_.at(address)->id);
        if (fault == Fault::WrongIdent) {
            real.dp.ident = *real.dp.ident + 1;
        } else if (fault == Fault::WrongModule) {
            real.dp.cfg.push_back(0x10);
        } else if (fault == Fault::Doubled) {
            plant_.add({.address = address, .dp = {.ident = 0xFFFF, .cfg = {0x10}}});
        } else if (fault == Fault::ShortWatchdog) {
            // The other slaves' watchdogs follow the longer cycle.
            const int cycleMs =
                std::max(static_cast<int>(toMilliseconds(compile(plan_).bus.cycle(), plan_.rate)), 15) * 2;
            plan_.overrides[BusValue::Cycle] =
                static_cast<int>(toBitTime(std::chrono::milliseconds(cycleMs), plan_.rate).bits);
            plan_.find(real.id)->dp.watchdogMs = std::max(cycleMs / 20 * 10, 10);
            step_ = std::max(step_, std::chrono::milliseconds(cycleMs * 30));
        }
    }

    void equip(Traffic& traffic) {
        constexpr int kUsualLength = 12;
        for (std::size_t master = 0; master < (plan_.at(2) ? 2U : 1U); ++master) {
            traffic.master(master).takeRealHabits();
        }
        const int onCable = damagedIn10000_ * draw(0, 2) / 2;
        traffic.bus().setNoise(onCable / 10'000.0 / kUsualLength);
        traffic.bus().attach(contact_);
        const capture::Time batch = std::array<capture::Time, 3>{1ns, 1ms, 16ms}.at(draw(0, 2));
        traffic.mishear = [this, batch, rest = damagedIn10000_ - onCable](Bytes& bytes, capture::Time& time) {
            time = (time / batch + 1) * batch;
            if (draw(0, 9999) < rest) {
                bytes[random_() % bytes.size()] ^= 1 << draw(0, 7);
            }
        };
    }

    void strike(Traffic& traffic, Fault fault, int address) {
        const auto command = [&](const char* pattern, std::chrono::milliseconds time = 0ms) {
            traffic.run(time, compose(pattern, address));
        };
        switch (fault) {
        case Fault::Unplugged:
            command("unplug %1");
            expect({Rule::StationLost}, address);
            return;
        case Fault::Flapping:
            for (int round = draw(1, 4); round > 0; --round) {
                command("unplug %1", step_ / 4);
                command("plug %1", step_ / 2);
            }
            expect({Rule::StationLost}, address);
            return;
        case Fault::Absent: expect({Rule::StationMissing}, address); return;
        case Fault::WrongIdent: expect({Rule::PrmFault}, address); return;
        case Fault::WrongModule: expect({Rule::CfgFault}, address); return;
        case Fault::Doubled: expect({Rule::AddressDoubled}, address); return;
        case Fault::StandingDiagnosis:
        case Fault::PassingDiagnosis:
            command("diag %1 80 42 26", step_ / 2);
            traffic.run(0ms, fault == Fault::PassingDiagnosis ? compose("diag %1", address) : QString());
            expect({Rule::ChannelDiagnosis}, address);
            return;
        case Fault::ShortWatchdog: expect({Rule::WatchdogNear}, address); return;
        case Fault::LooseContact:
            loosen(traffic, address);
            expect({Rule::RepeatsAtStation}, address);
            return;
        case Fault::Clear:
            traffic.master(0).dp().requestMode(dp::Mode::Clear);
            expect({Rule::MasterClear}, 1);
            return;
        case Fault::CableCut: cut(traffic); return;
        case Fault::MasterStops:
            traffic.master(0).station().halt();
            traffic.run(6s);
            expect({Rule::BusSilent}, std::nullopt);
            return;
        case Fault::SecondMasterLost:
            traffic.bus().setPlugged(traffic.master(1).station(), false);
            expect({Rule::TokenLost}, 2);
            return;
        case Fault::TokenDropped:
            traffic.master(1).station().dropToken();
            expect({Rule::TokenLost, Rule::MasterLockedOut}, 2);
            return;
        }
    }

    void loosen(Traffic& traffic, int address) {
        traffic.bus().observe([this, address, percent = draw(20, 40)](const sim::Transmission& sent) {
            const auto outcome = fdl::decode(sent.bytes);
            const auto* decoded = std::get_if<fdl::Decoded>(&outcome);
            if (decoded && decoded->frame.isReply() && !decoded->frame.isShortAck() &&
                decoded->frame.source.value() == address && draw(0, 99) < percent) {
                contact_.spoil(sent.start + wireTime(draw(1, static_cast<int>(sent.bytes.size()) - 2)));
            }
        });
    }

    void cut(Traffic& traffic) {
        const int first = draw(1, static_cast<int>(slaves_.size()) - 2);
        for (const int address : std::span(slaves_).subspan(first)) {
            traffic.run(0ms, compose("unplug %1", address));
        }
        expect({Rule::CableBroken}, slaves_[first]);
    }

    void expect(std::vector<AnyRule> rules, std::optional<int> station) {
        causes.push_back({std::move(rules), station});
    }

    std::mt19937 random_;
    Project plan_;
    Project plant_;
    std::vector<int> slaves_; ///< along the cable
    std::chrono::milliseconds step_{};
    int damagedIn10000_ = 0;
    LooseContact contact_;
};

QStringList kindNames() {
    QStringList kinds;
    std::ranges::transform(kFaultNames, std::back_inserter(kinds), [](const char* name) { return QString(name); });
    return kinds << "none" << "two at once";
}

Trial judge(unsigned seed) {
    const QStringList kinds = kindNames();
    const std::size_t kind = seed % kinds.size();
    Plot plot(seed);
    std::vector<Fault> faults;
    if (kind < kFaultNames.size()) {
        faults = {static_cast<Fault>(kind)};
    } else if (kind > kFaultNames.size()) {
        // A fault of the only master, or of the cable, would hide the other.
        const int first = plot.draw(0, static_cast<int>(Fault::Clear));
        faults = {static_cast<Fault>(first), static_cast<Fault>(plot.draw(0, static_cast<int>(Fault::Clear) - 1))};
    }
    const Findings findings = plot.play(faults);

    Trial trial{.kind = kinds[static_cast<qsizetype>(kind)], .namesCause = true};
    const auto fits = [](const Finding& finding, const Cause& cause) {
        return std::ranges::count(cause.rules, finding.rule) > 0 &&
               (cause.station ? finding.isAbout(*cause.station) : !finding.station);
    };
    for (const Cause& cause : plot.causes) {
        trial.planted += nameOf(cause.rules.front(), cause.station) + ' ';
        trial.namesCause = trial.namesCause && std::ranges::any_of(findings, [&](const Finding& finding) {
                               return finding.severity != Severity::Note && fits(finding, cause);
                           });
    }
    for (const Finding& finding : findings) {
        const bool isOfNoise =
            plot.isNoisy() && (finding.rule == Rule::RepeatsSpread || finding.rule == Rule::DamagedTelegrams);
        if (finding.severity != Severity::Note && !isOfNoise) {
            trial.verdict += nameOf(finding.rule, finding.station) + ' ';
            trial.accusesOthers =
                trial.accusesOthers || std::ranges::none_of(plot.causes, std::bind_front(fits, finding));
        }
    }
    return trial;
}

} // namespace
} // namespace fault_trial

QStringList trialKinds() {
    return fault_trial::kindNames();
}

Trial runTrial(unsigned seed) {
    return fault_trial::judge(seed);
}

} // namespace bw::test
