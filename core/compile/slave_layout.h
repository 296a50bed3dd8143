#pragma once

#include "core/model/project.h"
#include "protocol/dp/identifiers.h"

namespace bw::core {

/// The part of a slave's bytes that does not depend on the bus.
struct SlaveLayout {
    struct Slot {
        int number = 0;
        const gsd::Module* module = nullptr; ///< null without a GSD file, or if that has no such module
        Bytes cfg{};
        Bytes prm{};
    };

    /// One for each plugged module; without a GSD file, one for each identifier.
    std::vector<Slot> modules;
    Bytes devicePrm; ///< with the DP-V1 settings worked in
    Bytes userPrm;   ///< the device's part and then the modules'
    Bytes cfg;
    dp::Configuration lengths;
    Findings findings;

    /// The slot that the configuration's nth identifier belongs to.
    const Slot* slotOfIdentifier(int identifier) const;
};

/// Works out the slave's bytes, and carries on after errors. The result points into the station's GSD file.
SlaveLayout layOut(const Station& slave);

/// Whether the device or one of the plugged modules sets this flag.
bool anyUnitSets(const gsd::Device& device, const SlaveLayout& layout, gsd::Key flag);

} // namespace bw::core
