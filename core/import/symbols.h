#pragma once

#include "core/base/result.h"
#include "core/model/project.h"

namespace bw::core {

/// A name for an input or an output of the process image.
struct Symbol {
    Signal signal;                ///< whose `byte` is its address
    std::optional<int> station{}; ///< known only in our own CSV
};

/// Empty for anything but an input or output, such as "I 4.3", "PEW 256" or "%QD8". `type` is STEP 7's name or ours.
std::optional<Symbol> symbolOf(const QString& name, const QString& address, const QString& type,
                               const QString& comment);

/// Reads a symbol table of STEP 7 (.asc, .sdf, .seq) or TIA Portal (.sdf, .xlsx), or our own address table.
Result<std::vector<Symbol>> readSymbols(const QString& path, std::optional<int> codePage = {});

struct SymbolsTaken {
    int count = 0;
    Findings findings{}; ///< about those that lie in no slave
};

/// Names the signals of the modules at those addresses. A signal that is already there keeps its scale and its tick.
SymbolsTaken takeSymbols(Project& project, const std::vector<Symbol>& symbols);

} // namespace bw::core
