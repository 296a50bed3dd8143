#pragma once

#include "protocol/base/units.h"

#include <array>
#include <bitset>
#include <optional>
#include <vector>

namespace bw::fdl {

/// The LAS, the list of active stations, as one master sees it, and the GAP that follows from it.
class Ring {
public:
    explicit Ring(Address own) : own_(own) {}

    /// Notes that the token went from one master to another, which shows that no station between them is in the ring.
    void notePass(Address from, Address to);
    void add(Address master);
    void remove(Address master);

    /// Whether two rotations in a row have shown the same masters.
    bool verified() const { return verified_; }
    bool contains(Address master) const { return masters_.test(master.value()); }
    std::vector<Address> masters() const;

    /// Successor and predecessor are our own address when no other master is known.
    Address successor() const { return nearest(1); }
    Address predecessor() const { return nearest(-1); }
    bool alone() const { return successor() == own_; }

    /// The GAP address that follows `last`. A sweep starts from our own address.
    std::optional<Address> nextInGap(Address last, Address highestStation) const;

    /// Returns a master that has lately dropped out of the ring within our GAP. Each is returned a few dozen times.
    std::optional<Address> takeOneToRecall();

private:
    Address nearest(int direction) const;

    Address own_;
    std::bitset<Address::kCount> masters_;
    std::bitset<Address::kCount> lastRotation_;
    std::array<std::uint8_t, Address::kCount> recallsLeft_{};
    bool verified_ = false;
};

} // namespace bw::fdl
