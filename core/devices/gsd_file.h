#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"
#include "gsd/device.h"

#include <QByteArray>

#include <memory>

namespace bw::core {

constexpr int kGsdLimitMegabytes = 32;

/// A GSD file as its vendor shipped it, and what it says. Stations share it, and it never changes.
struct GsdFile {
    QString name; ///< without a folder
    QByteArray content;
    QByteArray bitmap; ///< the Bitmap_Device file from the same folder, if any
    gsd::Device device;
    Findings errors; ///< found by the validator
    int lines = 0;
    bool isOverLimit = false; ///< if set, the file is too large and describes no device
};

using GsdHandle = std::shared_ptr<const GsdFile>;

/// Accepts any content, so that a project always opens. Use `loadGsd` to reject files that describe no device.
GsdHandle makeGsd(const QString& name, const QByteArray& content, const QByteArray& bitmap = {});

/// Fails for a file that describes no PROFIBUS device.
Result<GsdHandle> loadGsd(const QString& path);

/// Writes the file and its bitmap into a folder, and returns its name there. It overwrites nothing: where the name is
/// taken by a different file, it gets a number.
Result<QString> placeGsd(const QString& folder, const GsdFile& file);

} // namespace bw::core
