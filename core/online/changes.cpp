#include "core/online/changes.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"
#include "core/dp/own_master.h"
#include "core/online/readings.h"
#include "protocol/dp/slave_handler.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using dp::Flag;

QString labelOf(Address address, const Link& link) {
    return core::labelOf(address.value(), link.project());
}

Task<Result<Findings>> runSetAddress(Online online, Address slave, Address newAddress) {
    Link& link = online.link;
    const auto before = co_await readDiagnosis(online, slave);
    if (!before) {
        co_return std::unexpected(before.error());
    }
    if (const auto owner = before->diagnosis.owner) {
        co_return failure(
            compose(tr("%1 belongs to master %2, and takes a new address only while it waits for parameters."),
                    labelOf(slave, link), *owner),
            Error::Kind::Refused);
    }
    const auto occupant = co_await link.client().slaveDiag(newAddress, dp::Client::kPatientTries);
    const bool inUse =
        occupant || occupant.error().status == dp::Status::RS || link.master().survey().garbled(newAddress) > 0;
    if (inUse) {
        co_return failure(compose(tr("Address %1 is in use, so nothing was changed."), newAddress));
    }
    if (occupant.error().status != dp::Status::NA) {
        co_return link.explain(occupant.error());
    }
    if (online.stop.stop_requested()) {
        co_return link.interruption();
    }
    const auto sent = co_await link.client().setSlaveAddress(slave, newAddress, before->diagnosis.ident, false);
    // If only the acknowledgement was lost, the slave has moved and cannot hear the retry.
    if (!sent && sent.error().status != dp::Status::NA) {
        co_return link.explain(sent.error());
    }
    constexpr int kLooks = 10; // it may restart
    for (int look = 0; look < kLooks; ++look) {
        co_await link.wait(100ms);
        const auto after = co_await link.client().slaveDiag(newAddress);
        if (after) {
            co_return Findings{{Severity::Note,
                                "address-set",
                                compose(tr("Station %1 is now station %2."), slave, newAddress),
                                {},
                                newAddress.value()}};
        }
    }
    co_return failure(
        compose(tr("%1 does not answer at address %2. Some devices take a new address only after their power "
                   "has been off; others have had theirs fixed."),
                labelOf(slave, link), newAddress),
        Error::Kind::Refused);
}

Task<Result<Findings>> runControl(Online online, Address slave, dp::Command command, std::uint8_t groups) {
    Link& link = online.link;
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    Findings findings;
    if (slave == kBroadcast) {
        findings.push_back(
            {Severity::Note, "control-sent",
             compose(tr("Sent. Only slaves that exchange data with us, master %1, obey it; none answers."),
                     link.master().address())});
    } else {
        const auto diagnosis = co_await link.client().slaveDiag(slave, dp::Client::kPatientTries);
        if (!diagnosis) {
            co_return link.explain(diagnosis.error());
        }
        const bool ours = diagnosis->owner == link.master().address();
        findings.push_back(
            {ours ? Severity::Note : Severity::Warning,
             ours ? "control-sent" : "control-ignored",
             compose(ours ? tr("Sent to %1.")
                          : tr("%1 ignores the command: a slave obeys only the master that exchanges data with it."),
                     labelOf(slave, link)),
             {},
             slave.value()});
    }
    if (online.stop.stop_requested()) {
        co_return link.interruption();
    }
    auto sending = link.ownMaster() ? link.ownMaster()->dp().control(slave, command, groups)
                                    : link.client().globalControl(slave, command, groups);
    const auto sent = co_await sending;
    if (!sent) {
        co_return link.explain(sent.error());
    }
    co_return findings;
}

Task<Result<dp::SlaveSet>> setUp(Online online, Address slave, std::uint16_t ident) {
    dp::SlaveSet setup{slave, {.ident = ident}};
    if (const Station* planned = online.link.planned(slave); planned && planned->isDpSlave()) {
        const Compiled compiled = compile(*online.link.project());
        const CompiledSlave& own = *compiled.find(planned->id);
        if (!own.usable) {
            co_return failure(std::ranges::find(compiled.findings, planned->id, &Finding::stationId)->message);
        }
        setup = {slave, own.prm, own.layout.cfg};
    } else {
        const auto cfg = co_await readData(online, slave, dp::Service::GetCfg);
        if (!cfg) {
            co_return std::unexpected(cfg.error());
        }
        setup.cfg = *cfg;
    }
    // If we die, only the watchdog switches the outputs off.
    raiseWatchdog(setup.prm, online.link.planned(slave), std::max(1000ms, leastWatchdog(online.link, 1)));
    co_return setup;
}

/// Runs the handler until enough has been exchanged, or it falls back to the start.
Task<Result<ExchangeReport>> keepExchanging(Online online, dp::SlaveHandler& handler, const ExchangeOptions& options) {
    using State = dp::SlaveHandler::State;
    constexpr int kMostPollsUntilReady = 500;
    Link& link = online.link;
    ExchangeReport report;
    for (int polls = 0; !online.stop.stop_requested() && (!options.cycles || report.cycles < options.cycles); ++polls) {
        const auto stepped = co_await handler.step(link.client());
        if (!stepped) {
            co_return link.explain(stepped.error());
        }
        if (handler.state() == State::Probe || polls > kMostPollsUntilReady) {
            const auto why = co_await readDiagnosis(online, handler.set().address);
            QString cause = why ? why->findings.front().fullText() : why.error().message;
            if (why && why->diagnosis.has(Flag::PrmFault) && !link.planned(handler.set().address)) {
                cause = tr("It needs parameters, which only a project with its GSD file can give.");
            }
            co_return failure(compose(tr("%1 does not exchange data. %2"), labelOf(handler.set().address, link), cause),
                              Error::Kind::Refused);
        }
        if (handler.exchanges() > report.cycles) {
            if (options.onInputs && (report.cycles == 0 || report.inputs != handler.inputs())) {
                options.onInputs(handler.inputs());
            }
            report = {handler.exchanges(), handler.inputs()};
            polls = 0;
        }
        co_await link.wait(10ms);
    }
    co_return report;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<ExchangeReport>> runExchange(Online online, Address slave, ExchangeOptions options) {
    Link& link = online.link;
    if (link.ownMaster() && link.ownMaster()->dp().slave(slave)) {
        co_return failure(compose(tr("We are running %1 as its master already."), labelOf(slave, link)));
    }
    const auto trial = link.beginTrial();
    const auto before = co_await readDiagnosis(online, slave);
    if (!before) {
        co_return std::unexpected(before.error());
    }
    if (before->diagnosis.has(Flag::MasterLock) && !options.takeOver) {
        co_return failure(compose(
            tr("%1 belongs to master %2, so it was left alone. Stop that master, or ask to take the slave over."),
            labelOf(slave, link), *before->diagnosis.owner));
    }
    auto setup = co_await setUp(online, slave, before->diagnosis.ident);
    if (!setup) {
        co_return std::unexpected(setup.error());
    }
    if (const int most = dp::decodeConfiguration(setup->cfg).outputBytes; std::ssize(options.outputs) > most) {
        co_return failure(
            compose(tr("%1 has %2 output bytes, not %3."), labelOf(slave, link), most, options.outputs.size()));
    }
    dp::SlaveHandler handler(std::move(*setup), options.takeOver);
    handler.setOutputs(options.outputs);
    auto report = co_await keepExchanging(online, handler, options);
    const auto released = co_await handler.release(link.client());
    if (!released) {
        co_return failure(compose(tr("%1 It has not confirmed the stop, so its outputs may stay as they are until its "
                                     "watchdog runs out."),
                                  report ? link.explain(released.error()).error().message : report.error().message),
                          Error::Kind::Refused);
    }
    co_return report;
}

QString effectOf(dp::Command command) {
    switch (command) {
    case dp::Command::Sync: return tr("%1 will apply the outputs last sent, and hold them until the next Sync.");
    case dp::Command::Unsync: return tr("%1 will apply outputs at once again.");
    case dp::Command::Freeze: return tr("%1 will report the inputs of this moment until the next Freeze.");
    case dp::Command::Unfreeze: return tr("%1 will report current inputs again.");
    case dp::Command::Operate:
    case dp::Command::Clear: break;
    }
    return tr("%1 will set all outputs to zero.");
}

} // namespace

QString effectOf(dp::Mode mode) {
    if (mode == dp::Mode::Operate) {
        return tr("The slaves will be started, and their outputs switched as the master has them.");
    }
    return mode == dp::Mode::Clear ? tr("The slaves will exchange data, with all outputs at zero.")
                                   : tr("All outputs will be set to zero, and the slaves unlocked.");
}

QString effectOfActivating(const QString& slave, bool active) {
    return compose(active ? tr("%1 will be started, and its outputs switched as its master has them.")
                          : tr("%1 will be unlocked, with its outputs at zero, and left out of the cycle."),
                   slave);
}

Change<Findings> setSlaveAddress(Address slave, Address newAddress, const Project* project) {
    return {compose(tr("%1 will get the address %2, and keep it."), labelOf(slave.value(), project), newAddress),
            [=](const Online& online) { return runSetAddress(online, slave, newAddress); }};
}

Change<Findings> sendControl(Address slave, dp::Command command, std::uint8_t groups, const Project* project) {
    QString effect = compose(effectOf(command),
                             slave == kBroadcast ? tr("Every slave that we run") : labelOf(slave.value(), project));
    if (groups != 0) {
        QStringList numbers;
        for (int group = 1; group <= 8; ++group) {
            numbers += (groups >> (group - 1) & 1) != 0 ? QStringList{toText(group)} : QStringList();
        }
        effect += ' ' + compose(tr("That holds only for these groups: %1."), numbers.join(", "));
    }
    return {effect, [=](const Online& online) { return runControl(online, slave, command, groups); }};
}

Change<ExchangeReport> exchangeData(Address slave, const ExchangeOptions& options, const Project* project) {
    QString effect =
        compose(tr("%1 will get new parameters, and its outputs will be set to %2."), labelOf(slave.value(), project),
                options.outputs.empty() ? tr("zero") : toText(options.outputs));
    if (options.takeOver) {
        effect += ' ' + tr("Its own master will lose it for that time.");
    }
    return {effect, [=](const Online& online) { return runExchange(online, slave, options); }};
}

} // namespace bw::core
