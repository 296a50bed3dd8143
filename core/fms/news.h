#pragma once

#include "core/model/project.h"
#include "protocol/fms/stack.h"

#include <QStringList>

namespace bw::core {

/// An indication to our own FMS station, in words.
struct FmsNews {
    using Kind = fms::Indication::Kind;

    fms::Indication indication;
    Severity severity = Severity::Note;
    QString text{};
    QStringList values{}; ///< if the project knows the object's type
};

/// "opened", "report" and so on, for programs.
QString keyOf(FmsNews::Kind kind);

/// `entry` is the one of ours that it came over.
FmsNews newsOf(const fms::Indication& indication, const lli::Entry& entry, Address ownAddress, const Project& project);

} // namespace bw::core
