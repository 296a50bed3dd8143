#pragma once

#include "core/compile/slave_layout.h"
#include "protocol/sim/dp_slave.h"

namespace bw::core {

/// Judges parameters as a device would that takes only what its GSD file describes.
class ParameterJudge {
public:
    /// `station` must have a GSD file. It tells which modules are plugged, and how their F-address switches are set.
    explicit ParameterJudge(const Station& station) : gsd_(station.gsd), own_(layOut(station)) {}

    /// `userData` has the right length.
    sim::PrmVerdict judge(ByteView userData) const;
    sim::PrmVerdict judgeExtended(ByteView extData) const;

private:
    bool takesStatus(ByteView status) const;
    bool takesValues(const SlaveLayout::Piece& piece, ByteView bytes) const;
    Bytes safetyDiagnosis(const SlaveLayout::Piece& piece, ByteView bytes) const;

    GsdHandle gsd_;
    SlaveLayout own_;
};

} // namespace bw::core
