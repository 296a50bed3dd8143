#include "core/compile/station_findings.h"

#include "core/base/text.h"

namespace bw::core {

StationFindings StationFindings::inSlot(std::size_t position) const {
    StationFindings narrowed = *this;
    narrowed.slot_ = station_->slotNumber(position);
    return narrowed;
}

void StationFindings::add(Severity severity, Rule rule, const char* key, const QString& message) const {
    findings_->push_back({.severity = severity,
                          .rule = rule,
                          .message = slot_ ? compose(tr("%1, slot %2: %3"), station_->label(), *slot_, message)
                                           : compose(tr("%1: %2"), station_->label(), message),
                          .station = station_->address,
                          .slot = slot_,
                          .stationId = station_->id,
                          .key = key});
}

} // namespace bw::core
