#pragma once

#include "core/base/file_tree.h"
#include "core/base/finding.h"
#include "core/base/result.h"
#include "gsd/device.h"
#include "gsd/encoding.h"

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
    gsd::Encoding encoding{};
    bool isOverLimit = false; ///< if set, the file is too large and describes no device
};

using GsdHandle = std::shared_ptr<const GsdFile>;

/// Accepts any content, so that a project always opens. Use `loadGsd` to reject files that describe no device.
GsdHandle makeGsd(const QString& name, const QByteArray& content, const QByteArray& bitmap = {});

Result<QByteArray> readGsdBytes(FileTree& tree, const QString& path);
/// Fails for a file that describes no PROFIBUS device.
Result<GsdHandle> loadGsd(const QString& path);
/// The same for one of many. With a `codePage`, a file that is not Unicode is converted from that to UTF-8.
Result<GsdHandle> loadGsdIn(FileTree& tree, const QString& path, std::optional<int> codePage = {});

/// A note, if a file's code page is a guess and not the usual Western one.
std::optional<Finding> guessNote(const QString& name, gsd::Encoding encoding);

/// Writes the file and its bitmap into a folder, and returns its name there. It overwrites nothing: where the name is
/// taken by a different file, it gets a number.
Result<QString> placeGsd(const QString& folder, const GsdFile& file);

} // namespace bw::core
