#pragma once

#include <QFileInfo>

#include <filesystem>
#include <memory>

/// What differs between the systems. It is in system_linux.cpp and system_windows.cpp.
namespace bw::core {

/// Keeps the computer from going to sleep by itself for as long as the result is kept, if the system agrees. Any thread
/// may drop it.
std::shared_ptr<void> keepAwake();

/// Hides a file whose name starts with a dot.
void hideFile(const QString& path);
/// Gives a new file the group of the one that it is to replace and, where we may, its owner.
void keepOwner(const QFileDevice& draft, const QFileInfo& old);
/// The last part of a path, also if it is not in Unicode.
QString decodedName(const std::filesystem::path& path);

} // namespace bw::core
