#include "core/session/adapter_test.h"

#include "core/base/text.h"
#include "core/session/line.h"
#include "protocol/adapter/port.h"
#include "protocol/adapter/serial_port.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;

constexpr int kSamples = 50;

Task<std::optional<Address>> findStation(Online online) {
    Link& link = online.link;
    std::vector<Address> candidates;
    for (int address = 0; address <= kFactoryAddress.value(); ++address) {
        candidates.emplace_back(address);
    }
    std::ranges::stable_partition(
        candidates, [&](Address address) { return link.master().survey().heard(address) || online.planned(address); });
    for (const Address address : candidates) {
        auto asking = link.master().request({address, fdl::Function::FdlStatus});
        const auto answer = co_await asking;
        if (answer.status == fdl::Status::DS || online.stop.stop_requested()) {
            break;
        }
        if ((answer.status != fdl::Status::NA && answer.status != fdl::Status::IV) || link.answersLate(address)) {
            co_return address;
        }
    }
    co_return std::nullopt;
}

std::optional<AdapterReport::Latency> latencyOf(std::vector<BitTime> delays, std::optional<Address> station,
                                                BaudRate rate) {
    if (delays.empty()) {
        return std::nullopt;
    }
    std::ranges::sort(delays);
    return AdapterReport::Latency{station, static_cast<int>(delays.size()),
                                  toMilliseconds(delays[delays.size() / 2], rate), toMilliseconds(delays.back(), rate)};
}

Task<AdapterReport> sample(Online online, std::optional<Address> station) {
    Link& link = online.link;
    fdl::Master& master = link.master();
    const BaudRate rate = master.parameters().rate;
    const Address asked = station.value_or(kFactoryAddress);
    AdapterReport report{rate};
    std::vector<BitTime> replies;
    std::vector<BitTime> echoes;
    for (int number = 0; number < (station ? kSamples : kSamples / 5) && !online.stop.stop_requested(); ++number) {
        auto asking = master.request({asked, fdl::Function::FdlStatus});
        const auto answer = co_await asking;
        if (answer.status == fdl::Status::NA) {
            report.lost += station ? 1 : 0;
        } else if (answer.status != fdl::Status::DS) {
            const BitTime onWire = wireTime(2 * fdl::frameLength(0)) + master.parameters().minTsdr;
            replies.push_back(std::max(master.now() - master.lastRequestStart() - onWire, 0_bits));
        }
        if (const auto delay = link.line().takeEchoDelay()) {
            echoes.push_back(*delay);
        }
    }
    report.echoes = !echoes.empty();
    report.latency = replies.empty() ? latencyOf(echoes, std::nullopt, rate) : latencyOf(replies, station, rate);
    if (!replies.empty()) {
        const BitTime onWire =
            wireTime(2 * fdl::frameLength(0)) + master.parameters().minTsdr + master.parameters().idleAfterReply();
        report.exchangesPerSecond = 1000 / (report.latency->medianMs + toMilliseconds(onWire, rate));
    }
    co_return report;
}

} // namespace

Task<Result<AdapterReport>> measureAdapter(Online online, std::optional<Address> station) {
    Link& link = online.link;
    fdl::Master& master = link.master();
    BW_CO_TRY(co_await link.enter(online.stop));
    if (station == link.address()) {
        co_return online.unanswered(*station, fdl::Status::IV);
    }
    if (!station) {
        station = co_await findStation(online);
    }
    // What is to be measured must not be cut off. In a ring, the others would take so long a wait for a lost token.
    const fdl::Parameters usual = master.parameters();
    fdl::Parameters patient = usual;
    patient.slotTime = std::max(usual.slotTime, master.ring().alone() ? toBitTime(100ms, usual.rate) : 0_bits);
    patient.targetRotation =
        std::max(usual.targetRotation, master.ring().alone() ? patient.slotTime * kSamples : 0_bits);
    master.setParameters(patient);
    auto report = co_await sample(online, station);
    master.setParameters(usual);
    if (online.isInterrupted()) {
        co_return link.interruption();
    }
    co_return report;
}

std::vector<BaudRate> acceptedRates(const Connection& connection) {
    std::vector<BaudRate> rates;
    if (connection.isSimulated() || connection.isServer()) {
        return rates;
    }
    if (const auto port = adapter::openSerialPort(connection.port, BaudRate::K9_6, connection.rts)) {
        std::ranges::copy_if(kBaudRates, std::back_inserter(rates),
                             [&](BaudRate rate) { return (*port)->setRate(rate).has_value(); });
    }
    std::ranges::stable_partition(rates, isDpRate);
    return rates;
}

BitTime AdapterReport::slotTimeAt(BaudRate other) const {
    const std::chrono::duration<double, std::milli> longest(latency ? latency->longestMs : 0);
    const auto delay = latency ? std::chrono::ceil<std::chrono::microseconds>(longest) : adapter::kUsualLatency;
    return adapter::slotTimeFor(delay, other) + fdl::Parameters::defaults(other).slotTime;
}

std::vector<QStringList> AdapterReport::factRows() const {
    const QString unknown = tr("not measured");
    std::vector<QStringList> rows{
        {tr("Latency"), latency
                            ? compose(tr("%1, at the most %2, over %3 telegrams"), millisecondsText(latency->medianMs),
                                      millisecondsText(latency->longestMs), latency->samples)
                            : unknown},
        {tr("Echo"), echoes ? tr("it hears itself, which Buswright allows for") : tr("none")},
        {tr("Rate"), latency && latency->station ? compose(tr("station %1 answers at %2, up to %3 times a second"),
                                                           *latency->station, rate, qRound(*exchangesPerSecond))
                                                 : compose(tr("%1 is not confirmed by any station"), rate)},
        {tr("Slot time"), compose(tr("at least %1"), bitsText(slotTimeAt(rate), rate))}};
    return rows;
}

std::vector<QStringList> AdapterReport::rateRows() const {
    std::vector<QStringList> rows{{tr("Rate"), tr("Slot time"), tr("Use")}};
    for (const BaudRate other : kBaudRates) {
        const BitTime slotTime = slotTimeAt(other);
        if (accepted.empty() || std::ranges::find(accepted, other) != accepted.end()) {
            rows.push_back({toText(other), bitsText(slotTime, other),
                            slotTime <= fdl::kLongestPlcSlotTime
                                ? tr("also beside a controller that is given this slot time")
                                : tr("only to listen, or as the only master")});
        } else {
            rows.push_back({toText(other), "-", tr("the driver does not offer it")});
        }
    }
    return rows;
}

Findings AdapterReport::findings() const {
    Findings findings;
    if (!latency || !latency->station) {
        findings.push_back({Severity::Error, Rule::NoAnswer, compose(tr("No station answered at %1."), rate),
                            tr("Connect one slave, and check that A and B are not swapped.")});
    } else if (lost > 0) {
        findings.push_back({Severity::Warning, Rule::AnswersLost,
                            compose(tr("%1 of %2 requests had no answer."), lost, lost + latency->samples),
                            tr("Check the terminators. An adapter that is slow to stop sending cuts replies off.")});
    }
    // The timer runs from the last packet, so a reply that follows its request at once waits nearly all of it.
    if (latency && latency->medianMs >= 12 && latency->medianMs <= 20) {
        findings.push_back(
            {Severity::Warning, Rule::LatencyTimer,
             compose(tr("Answers take %1. That is the adapter's latency timer, at its usual 16 ms."),
                     millisecondsText(latency->medianMs)),
             tr("Set it to 1 ms: on Windows among the port's advanced settings in the Device Manager, on Linux in "
                "/sys/bus/usb-serial/devices/ttyUSB0/latency_timer.")});
    } else if (latency && latency->longestMs > 10) {
        findings.push_back({Severity::Warning, Rule::LatencyHigh,
                            compose(tr("An answer took up to %1."), millisecondsText(latency->longestMs)),
                            tr("A busy computer, a USB hub or a network does that.")});
    }
    return findings;
}

} // namespace bw::core
