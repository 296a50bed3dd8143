#pragma once

#include "core/base/zip_archive.h"

#include <filesystem>

namespace bw::core {

/// Lists and reads files in folders and in ZIP archives alike, with paths such as "vendor.zip/v2/drive.gsd". It also
/// reaches files whose names on the disk are not UTF-8, which Qt cannot.
///
/// It keeps the archives of the last path open, and limits how much it unpacks in all. One thread may use it.
class FileTree {
public:
    static constexpr int kArchiveLimitMegabytes = 256;
    static constexpr int kUnpackedLimitMegabytes = 256;
    static constexpr int kMostNested = 4;

    /// The sorted paths of all files in a folder or an archive, and in the archives within it. For any other file, and
    /// for an archive that cannot be opened, its own.
    Result<QStringList> list(const QString& path);
    /// Like `readFile`. Letter case does not count where no file has exactly that name.
    Result<QByteArray> read(const QString& path, int limitMegabytes, const QString& kind);

    /// Fails with the reason if the file cannot be opened as an archive.
    Result<> checkArchive(const QString& path);

private:
    struct Place {
        std::filesystem::path onDisk{};
        std::shared_ptr<ZipArchive> archive{}; ///< the innermost one
        QString name{};                        ///< within it
        int depth = 0;
    };

    Result<Place> find(const QString& given);
    Result<QByteArray> read(const Place& place, const QString& path, int limitMegabytes, const QString& kind);
    Result<std::shared_ptr<ZipArchive>> openArchive(const Place& place, const QString& path);
    Result<> collect(const QString& path, const Place& place, QStringList& files);

    std::vector<std::pair<QString, std::shared_ptr<ZipArchive>>> open_; ///< by depth
    qint64 unpacked_ = 0;
};

} // namespace bw::core
