#pragma once

#include "core/base/result.h"

#include <QByteArray>

namespace bw::core {

constexpr int kMegabyte = 1024 * 1024;

/// A file over the limit is refused before any of it is read. `kind` names it in that message: "a GSD file".
Result<QByteArray> readFile(const QString& path, int limitMegabytes, const QString& kind);

/// The same, as UTF-8 from whichever encoding it was saved in.
Result<std::string> readTextFile(const QString& path, int limitMegabytes, const QString& kind);

/// All or nothing: if it fails, or the program dies, the file is what it was before.
Result<> writeFile(const QString& path, const QByteArray& content);

/// Finds a file whose name was written on Windows: with backslashes, or in another letter case. Gives `name` inside
/// `folder` as it is if there is none.
QString locateFile(const QString& folder, const QString& name);

inline std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

} // namespace bw::core
