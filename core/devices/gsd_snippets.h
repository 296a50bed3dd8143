#pragma once

#include "core/base/result.h"
#include "gsd/device.h"

/// Pieces of a GSD file, written from a few facts.
namespace bw::core {

struct ModuleDraft {
    QString name{};
    int inputBytes = 0;
    int outputBytes = 0;
    bool inWords = false;
    bool isConsistent = false; ///< over the whole length
};

struct ParameterDraft {
    QString name{};
    QString type = "Unsigned8"; ///< as in a GSD file: "Bit(3)", "BitArea(0-2)", "Signed16"
    std::int64_t defaultValue = 0;
    std::int64_t least = 0;
    std::int64_t most = 1;
    QStringList labels{}; ///< for the values from `least` on
};

/// The shortest identifiers for these data.
Result<Bytes> identifiersOf(const ModuleDraft& draft);

// These use the next reference numbers that are free in `device`. Lines end in "\n".
Result<QString> gsdTextOf(const ModuleDraft& draft, const gsd::Device& device);
Result<QString> gsdTextOf(const ParameterDraft& draft, const gsd::Device& device);

} // namespace bw::core
