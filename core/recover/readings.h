#pragma once

#include "core/model/project.h"
#include "gsd/parameter_bytes.h"
#include "protocol/dp/set_prm.h"

/// From a slave's bytes back to its modules and their parameters.
namespace bw::core {

/// What a bus, a master or a capture tells about a slave.
struct FoundSlave {
    Address address;
    std::uint16_t ident = 0;
    Bytes cfg{};
    std::optional<dp::SetPrm> prm{}; ///< empty if unknown: it cannot be read from a slave
    QString model{};                 ///< from layer 2's Ident, which few offer
    bool failSafe = false;
    bool active = true;
    std::vector<QString> orderNumbers{}; ///< by identifier, from I&M0, which few modules offer
    bool isGuessed = false;              ///< its ident number or its identifiers are made up
    Bytes extPrm{};

    /// Whether the name of `module` contains the order number that was read for this identifier, from 0.
    bool matchesOrderNumber(std::size_t identifier, const gsd::Module& module) const;
};

/// One way to cut the identifiers into the modules of a GSD file.
struct Reading {
    /// The modules that have the same bytes, the likeliest first. They point into `gsd`.
    using Alternatives = std::vector<const gsd::Module*>;

    GsdHandle gsd;
    std::vector<Alternatives> modules;

    /// The number of the first identifier of the module at `position`, which may be the next one.
    std::size_t identifierAt(std::size_t position) const;
    /// The likeliest module of each slot, joined by "+".
    QString text() const;
};

/// The readings that give an error-free station with exactly the bytes that were found, the fewest modules first.
std::vector<Reading> readingsOf(const FoundSlave& slave, const GsdHandle& gsd);

/// Whether the reading gives an error-free station with exactly the bytes that were found.
bool givesBytesOf(const FoundSlave& slave, const Reading& reading);

/// `picks` chooses among each slot's alternatives; it may be shorter. Without a reading, the station has raw bytes.
Station stationOf(const FoundSlave& slave, const Reading* reading, std::span<const std::size_t> picks = {});

} // namespace bw::core
