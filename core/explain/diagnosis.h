#pragma once

#include "core/compile/slave_layout.h"
#include "protocol/dp/diagnosis.h"

#include <functional>

namespace bw::core {

/// A slave's diagnosis in words, the gravest first, and never empty.
///
/// `planned` gives names, slots and the GSD file's texts. `actualCfg`, from Get_Cfg, lets it name the slot of a
/// configuration or parameter fault. The messages speak of "it": they stand under the station's name.
Findings explainDiagnosis(int address, const dp::Diagnosis& diagnosis, const Station* planned,
                          const std::optional<Bytes>& actualCfg = std::nullopt);

/// Finds a GSD file by its ident number, or gives null. It may read from disk.
using GsdLookup = std::function<GsdHandle(int ident)>;
/// Lets the station at this address take its diagnosis texts from the file for `ident`, unless it has that device's
/// own. A station is added if there is none.
void lendTexts(Project& names, int address, int ident, const GsdLookup& lookup);

/// Explains only the extended diagnosis. `layout` is empty if there is no planned station.
Findings explainBlocks(const dp::Diagnosis& diagnosis, const Station* planned, const SlaveLayout& layout);

struct ModuleDifference {
    int slot = 0;
    QString text; ///< "slot 3 holds 2 AI (51), the project has 4 DI (10)"
};

/// The first slot in which the identifiers from Get_Cfg are not the project's.
std::optional<ModuleDifference> moduleDifference(const Station& planned, ByteView actualCfg);

struct SlotDifference {
    int slot = 0;
    QString one;
    QString other;
};

/// The first slot in which two lists of identifiers differ. They must not be equal. `planned` may name the modules.
SlotDifference firstDifference(ByteView one, ByteView other, const Station* planned);

/// Whether the slave has refused its parameters or its configuration, so that Get_Cfg may tell why.
bool refusedItsStart(const dp::Diagnosis& diagnosis);

/// One word or two for a list: "data exchange", "waiting for parameters".
QString stateText(const dp::Diagnosis& diagnosis);

/// Whether the slave itself says that something is wrong.
bool reportsFault(const dp::Diagnosis& diagnosis);

/// The errors and warnings in a diagnosis, each with the station named.
Findings troublesIn(const dp::Diagnosis& diagnosis, int address, const Project* project,
                    const std::optional<Bytes>& actualCfg);

} // namespace bw::core
