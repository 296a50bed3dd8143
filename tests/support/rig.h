#pragma once

#include "protocol/fdl/master.h"
#include "protocol/sim/bus.h"
#include "protocol/sim/dp_slave.h"
#include "protocol/sim/referee.h"
#include "tests/support/testing.h"

#include <list>

namespace bw::test {

/// A station that answers what a test has told it to.
class Scripted final : public Station {
public:
    /// Gets every telegram that is heard, and returns the one to send in reply, or nothing.
    std::function<Bytes(const fdl::Frame&)> answer = [](const fdl::Frame&) { return Bytes(); };
    BitTime delay = 11_bits;

    void sendAt(BitTime time, Bytes telegram) { due_.emplace(time, std::move(telegram)); }

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return due_.empty() ? kNever : due_.begin()->first; }

private:
    fdl::Framer framer_{kSyncTime};
    std::multimap<BitTime, Bytes> due_;
};

/// A simulated bus with a referee, a log of all that is sent, and stations that live as long as it does.
struct Rig {
    explicit Rig(std::uint32_t seed = 1);

    /// It has joined.
    fdl::Master& addMaster(int address, std::optional<fdl::Guest> guest = std::nullopt);
    sim::DpSlave& addSlave(int address, const sim::DpProfile& profile = {.ident = 0x1234, .cfg = {0x11, 0x21}});
    Scripted& addScripted();

    /// False if it has not come true after ten million bit times.
    bool runUntil(const std::function<bool()>& done);

    /// Runs the bus until a task or a pending value has its result.
    auto finish(auto&& awaited) {
        if (!runUntil([&] { return awaited.done(); })) {
            qFatal("it never finished");
        }
        return awaited.result();
    }

    /// The same, where only the effect matters.
    void perform(auto&& awaited) { static_cast<void>(finish(awaited)); }

    /// The logged telegrams that start with these bytes.
    QStringList sent(const QString& start) const;
    QString violations() const;

    fdl::Parameters parameters = fdl::Parameters::defaults(BaudRate::M1_5);
    std::list<fdl::Master> masters;
    std::list<sim::DpSlave> slaves;
    std::list<Scripted> scripted;
    sim::Bus bus;
    sim::Referee referee{bus, parameters};
    QStringList log;
};

} // namespace bw::test
