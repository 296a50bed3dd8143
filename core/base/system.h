#pragma once

#include <QFileInfo>

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>

/// What differs between the systems. It is in system_linux.cpp and system_windows.cpp.
namespace bw::core {

/// Keeps the computer from going to sleep for as long as the result is kept, if the system agrees. It does not wait for
/// the system's answer. Any thread may drop the result.
std::shared_ptr<void> keepAwake();

struct WakeRefusal {
    enum class What : std::uint8_t { Sleep, Lid };
    What what;      ///< what the system does not let us hold
    QString reason; ///< in the system's words
};
/// Returns the first refusal of `keepAwake` in this program, once. The system would give the same answer every time.
std::optional<WakeRefusal> takeWakeRefusal();

/// Hides a file whose name starts with a dot.
void hideFile(const QString& path);
/// Gives a new file the group of the one that it is to replace and, where we may, its owner.
void keepOwner(const QFileDevice& draft, const QFileInfo& old);
/// Speeds up many small reads of a file by one thread, where the system lets us change a stream that is in use. The
/// buffer must outlive the stream.
void prepareForBulkReading(std::FILE* stream, std::span<char> buffer);
/// The last part of a path, also if it is not in Unicode.
QString decodedName(const std::filesystem::path& path);

} // namespace bw::core
