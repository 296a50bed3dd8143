#pragma once

#include "core/base/result.h"

#include <QByteArray>

#include <functional>

namespace bw::core {

constexpr int kMegabyte = 1024 * 1024;

/// Reads a whole file, and refuses one over the limit. `kind` names the file in that message: "a GSD file".
Result<QByteArray> readFile(const QString& path, int limitMegabytes, const QString& kind);

/// Like `readFile`, but converts the text to UTF-8 from the encoding it was saved in.
Result<std::string> readTextFile(const QString& path, int limitMegabytes, const QString& kind);

/// Which file a write may replace. An empty one may always be.
enum class MayReplace : std::uint8_t {
    SameKind, ///< one of the kind that is being written, judged by its content
    Anything, ///< the user has been asked
};

/// Fails if a file at `path` is of another kind than `content`.
Result<> checkReplacing(const QString& path, const QByteArray& content);
/// Fails if a file at `path` cannot be a capture. Even a user who asks to replace it has then named the wrong file.
Result<> checkReplacingByCapture(const QString& path);

/// Writes a file atomically. If writing fails or the program dies, the file keeps its old content. The new file keeps
/// the old one's permissions, its group and, where we may, its owner. A symbolic link stays one.
Result<> writeFile(const QString& path, const QByteArray& content, MayReplace may = MayReplace::SameKind);
/// The same for a capture, which may be too large for memory. `fill` writes the file at the path that it is given.
Result<> writeCaptureFile(const QString& path, const std::function<Result<>(const QString& draft)>& fill);

/// Finds a file whose name was written on Windows, with backslashes or in another letter case. If no file matches,
/// returns the path of `name` in `folder`.
QString locateFile(const QString& folder, const QString& name);

/// Where this user's programs keep their data. XDG_DATA_HOME names another folder, also on Windows.
QString userDataFolder();

inline std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

} // namespace bw::core
