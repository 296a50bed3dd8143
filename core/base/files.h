#pragma once

#include "core/base/result.h"

#include <QByteArray>

namespace bw::core {

constexpr int kMegabyte = 1024 * 1024;

/// Reads a whole file, and refuses one over the limit. `kind` names the file in that message: "a GSD file".
Result<QByteArray> readFile(const QString& path, int limitMegabytes, const QString& kind);

/// Like `readFile`, but converts the text to UTF-8 from the encoding it was saved in.
Result<std::string> readTextFile(const QString& path, int limitMegabytes, const QString& kind);

/// Writes a file atomically. If writing fails or the program dies, the file keeps its old content.
Result<> writeFile(const QString& path, const QByteArray& content);

/// Finds a file whose name was written on Windows, with backslashes or in another letter case. If no file matches,
/// returns the path of `name` in `folder`.
QString locateFile(const QString& folder, const QString& name);

inline std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

} // namespace bw::core
