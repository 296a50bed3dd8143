#pragma once

#include "core/model/project.h"
#include "gsd/parameter_bytes.h"
#include "protocol/dp/identifiers.h"
#include "protocol/dp/profisafe.h"

namespace bw::core {

/// The part of a slave's bytes that does not depend on the bus.
struct SlaveLayout {
    struct Slot {
        int number = 0;
        const gsd::Module* module = nullptr; ///< null without a GSD file, or if that has no such module
        Bytes cfg{};
        /// The number of its first identifier, from 0. A slave sees only identifiers, so diagnoses and DP-V1 slots
        /// count those.
        int identifier = 0;
        std::optional<profisafe::Parameters> safety{}; ///< of an F-module
    };

    /// Where one part of the device's or a module's parameters stands: in `extPrm` if it is the extended one, and else
    /// in `userPrm`.
    struct Piece {
        std::optional<std::size_t> position; ///< of the module
        const gsd::Unit* unit;
        gsd::Part part;
        std::size_t offset;
        std::size_t length;

        ByteView in(ByteView userData, ByteView extData) const;
    };

    /// One for each plugged module; without a GSD file, one for each identifier.
    std::vector<Slot> modules;
    std::vector<Piece> pieces; ///< only with a GSD file
    Bytes userPrm;
    Bytes extPrm; ///< for the second parameter telegram
    Bytes cfg;
    dp::Configuration lengths;
    bool hasDpv1On = false;
    bool isFailSafe = false; ///< in Clear, it is sent no outputs instead of zeros
    Findings findings;

    /// The slot that the configuration's nth identifier belongs to.
    const Slot* slotOfIdentifier(int identifier) const;
    /// The bytes of one part of a module's parameters, or of the device's.
    ByteView bytesOf(std::optional<std::size_t> position, gsd::Part part = gsd::Part::Plain) const;
};

/// Works out the slave's bytes, and carries on after errors. The result points into the station's GSD file.
SlaveLayout layOut(const Station& slave);

/// Whether the device or one of the plugged modules sets this flag.
bool anyUnitSets(const gsd::Device& device, const SlaveLayout& layout, gsd::Key flag);

} // namespace bw::core
