#include "tests/support/rig.h"

namespace bw::test {

void Scripted::receive(ByteView bytes, BitTime now) {
    framer_.push(bytes, now);
    while (const auto piece = framer_.next()) {
        if (Bytes reply = piece->frame ? answer(*piece->frame) : Bytes(); !reply.empty()) {
            sendAt(now + delay, std::move(reply));
        }
    }
}

Bytes Scripted::poll(BitTime now) {
    return now >= deadline() ? std::move(due_.extract(due_.begin()).mapped()) : Bytes();
}

Rig::Rig(std::uint32_t seed) : bus(seed) {
    bus.observe([this](const sim::Transmission& transmission) { log << hex(transmission.bytes); });
}

fdl::Master& Rig::addMaster(int address, std::optional<fdl::Guest> guest) {
    fdl::Master& master = masters.emplace_back(Address(address), parameters, guest);
    bus.attach(master);
    bus.poll(master);
    master.join();
    return master;
}

sim::DpSlave& Rig::addSlave(int address, const sim::DpProfile& profile) {
    bus.attach(slaves.emplace_back(Address(address), profile, parameters.rate));
    return slaves.back();
}

Scripted& Rig::addScripted() {
    bus.attach(scripted.emplace_back());
    return scripted.back();
}

bool Rig::runUntil(const std::function<bool()>& done) {
    const BitTime limit = bus.now() + 10'000'000_bits;
    while (!done() && bus.step(limit)) {
    }
    return done();
}

QStringList Rig::sent(const QString& start) const {
    QStringList matching;
    std::ranges::copy_if(log, std::back_inserter(matching),
                         [&](const QString& telegram) { return telegram.startsWith(start); });
    return matching;
}

QString Rig::violations() const {
    return referee.violations().empty() ? QString() : core::toText(referee.violations().front());
}

} // namespace bw::test
