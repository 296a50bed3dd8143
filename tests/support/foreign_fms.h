#pragma once

#include "core/model/project.h"

/// An FMS plant whose wire values are not ours.
namespace bw::test {

/// A valid table in which every value is drawn by chance.
lli::Wire randomWire(std::uint32_t seed);

/// Master 1 has MMAC to master 2 (CREF 2), MSAC_SI to slave 3 (CREF 3), a broadcast (CREF 4), and a connection that
/// slave 3 refuses for its PDU size (CREF 5). Each station has the objects of `fmsPair`.
core::Project foreignPlant(const lli::Wire& wire);

struct Mishearing {
    std::uint32_t seed = 1;
    double damaged = 0; ///< the share of the telegrams that the recorder gets wrong
    double lost = 0;
};

/// Lets that plant use every service, and saves what a listener hears. Returns the path.
QString recordForeignPlant(const core::Project& plant, const QString& path, const Mishearing& mishearing = {});

} // namespace bw::test
