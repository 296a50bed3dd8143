#pragma once

#include "core/project/slave_layout.h"
#include "protocol/dp/diagnosis.h"

namespace bw::core {

/// A slave's diagnosis in words, the gravest first, and never empty.
///
/// `planned` gives names, slots and the GSD file's texts. `actualCfg`, from Get_Cfg, lets it name the slot of a
/// configuration fault. The messages speak of "it": they stand under the station's name.
Findings explainDiagnosis(int address, const dp::Diagnosis& diagnosis, const Station* planned,
                          const std::optional<Bytes>& actualCfg = std::nullopt);

/// The part of that for the extended diagnosis. `layout` is empty where there is no plan.
Findings explainBlocks(const dp::Diagnosis& diagnosis, const Station* planned, const SlaveLayout& layout);

/// One word or two for a list: "data exchange", "waiting for parameters".
QString stateText(const dp::Diagnosis& diagnosis);

/// Whether the slave itself says that something is wrong.
bool reportsFault(const dp::Diagnosis& diagnosis);

} // namespace bw::core
