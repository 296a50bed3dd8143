#include "protocol/fdl/ring.h"

namespace bw::fdl {
namespace {

/// Addresses are a circle: 127 is followed by 0.
Address step(Address from, int steps) {
    return Address(from.value() + steps + Address::kCount);
}

int distance(Address from, Address to) {
    return step(to, -from.value()).value();
}

} // namespace

void Ring::add(Address master) {
    masters_.set(master.value());
    recallsLeft_[master.value()] = 0;
}

void Ring::remove(Address master) {
    constexpr std::uint8_t kRecalls = 32;
    if (contains(master)) {
        recallsLeft_[master.value()] = kRecalls;
    }
    masters_.reset(master.value());
}

std::optional<Address> Ring::takeOneToRecall() {
    std::optional<Address> chosen;
    for (auto address = step(own_, 1); address != own_ && !contains(address); address = step(address, 1)) {
        if (recallsLeft_[address.value()] > (chosen ? recallsLeft_[chosen->value()] : 0)) {
            chosen = address;
        }
    }
    if (chosen) {
        --recallsLeft_[chosen->value()];
    }
    return chosen;
}

void Ring::notePass(Address from, Address to) {
    for (auto between = step(from, 1); between != to; between = step(between, 1)) {
        remove(between);
    }
    add(from);
    add(to);
    if (to <= from) {
        verified_ = verified_ || masters_ == lastRotation_;
        lastRotation_ = masters_;
    }
}

std::vector<Address> Ring::masters() const {
    std::vector<Address> list;
    for (int address = 0; address < Address::kCount; ++address) {
        if (masters_.test(address)) {
            list.emplace_back(address);
        }
    }
    return list;
}

Address Ring::nearest(int direction) const {
    auto address = step(own_, direction);
    while (address != own_ && !contains(address)) {
        address = step(address, direction);
    }
    return address;
}

std::optional<Address> Ring::nextInGap(Address last, Address highestStation) const {
    const int end = alone() ? Address::kCount : distance(own_, successor());
    for (int steps = distance(own_, last) + 1; steps < end; ++steps) {
        if (const auto address = step(own_, steps); address <= highestStation && address != kBroadcast) {
            return address;
        }
    }
    return std::nullopt;
}

} // namespace bw::fdl
