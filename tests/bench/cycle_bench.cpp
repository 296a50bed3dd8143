#include "core/dp/master_run.h"
#include "core/session/line.h"
#include "core/simulation/simulation.h"
#include "protocol/fdl/frame.h"
#include "tests/bench/plants.h"
#include "tests/support/consent.h"

#include <benchmark/benchmark.h>

namespace {

using namespace bw;

/// The pauses before the master's telegrams, beyond those that the standard asks for.
class IdleMeter {
public:
    explicit IdleMeter(const fdl::Parameters& bus) : bus_(bus) {}

    void note(const sim::Transmission& transmission) {
        const fdl::Frame frame = std::get<fdl::Decoded>(fdl::decode(transmission.bytes)).frame;
        if (due_ && !frame.isReply()) {
            surplus += transmission.start - *due_;
        }
        const BitTime afterOthers = frame.isRequest() ? bus_.idleAfterBroadcast() : bus_.idleAfterReply();
        due_ = transmission.start + wireTime(transmission.bytes.size()) +
               (frame.expectsReply() ? bus_.slotTime : afterOthers);
    }

    BitTime surplus;

private:
    fdl::Parameters bus_;
    std::optional<BitTime> due_;
};

/// What counts here are the counters, which are in bus time.
void cycleOnTheSimulatedBus(benchmark::State& state) {
    const core::Project project = bench::plantOf(static_cast<int>(state.range(0)));
    const core::Connection connection{.port = "sim:", .scenario = core::Scenario{project}, .project = project};
    while (state.KeepRunning()) {
        core::Link link(connection, core::openLine(connection, {}).value(), [](const core::Finding&) {});
        IdleMeter idle(link.master().parameters());
        link.line().simulation()->bus().observe(
            [&](const sim::Transmission& transmission) { idle.note(transmission); });
        auto run = test::agreed(core::MasterRun(project, link.address(), {.cycles = state.range(1)}).start())({link});
        while (!run.done()) {
            if (!link.line().turn(link.station(), true) || link.timeSince({}) > std::chrono::hours(1)) {
                qFatal("the run never ended");
            }
        }
        const double predicted = *compile(project).bus.milliseconds(core::BusValue::Cycle) * 1000;
        const double measured = run.result().value().cycles.meanUs;
        state.counters = {{"predicted_us", predicted},
                          {"measured_us", measured},
                          {"error_percent", (measured / predicted - 1) * 100},
                          {"idle_bits", static_cast<double>(idle.surplus.bits)}};
    }
}

} // namespace

BENCHMARK(cycleOnTheSimulatedBus)
    ->Args({1, 100'000})
    ->Args({32, 5'000})
    ->Args({125, 1'000})
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
