#include "core/base/file_tree.h"

#include "core/base/files.h"
#include "core/base/system.h"
#include "core/base/text.h"

#include <QDir>

#include <fstream>

namespace bw::core {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none.
fs::path entryCalled(const fs::path& folder, const QString& name) {
    fs::path found;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator(); entry.increment(error)) {
        if (const QString its = decodedName(entry->path());
            its == name || (found.empty() && its.compare(name, Qt::CaseInsensitive) == 0)) {
            found = entry->path();
        }
    }
    return found;
}

} // namespace

Result<QStringList> FileTree::list(const QString& path) {
    BW_TRY_VALUE(const Place place, find(path));
    QStringList files;
    BW_TRY(collect(path, place, files));
    files.sort();
    return files;
}

Result<> FileTree::checkArchive(const QString& path) {
    BW_TRY_VALUE(const Place place, find(path));
    BW_TRY(openArchive(place, path));
    return {};
}

Result<> FileTree::collect(const QString& path, const Place& place, QStringList& files) {
    constexpr qsizetype kMostFiles = 1'000'000;
    if (files.size() > kMostFiles) {
        return failure(compose(tr("%1 holds more than %2 files, which is the limit."), QDir::toNativeSeparators(path),
                               kMostFiles));
    }
    std::error_code error;
    const QString folder = path.endsWith('/') ? path : path + '/';
    if (!place.archive && fs::is_directory(place.onDisk, error)) {
        for (fs::directory_iterator entry(place.onDisk, error); entry != fs::directory_iterator();
             entry.increment(error)) {
            const QString name = decodedName(entry->path());
            // A link to a folder may lead round in a circle.
            const bool counts =
                entry->is_regular_file(error) || (entry->is_directory(error) && !entry->is_symlink(error));
            BW_TRY(counts && !name.startsWith('.') ? collect(folder + name, {entry->path()}, files) : Result<>());
        }
        return {};
    }
    const auto archive = path.endsWith(".zip", Qt::CaseInsensitive) ? openArchive(place, path) : nullptr;
    if (!archive || !*archive) {
        files << path;
        return {};
    }
    for (const QString& name : (*archive)->names()) {
        BW_TRY(name.startsWith("__MACOSX/") ? Result<>()
                                            : collect(folder + name, {{}, *archive, name, place.depth + 1}, files));
    }
    return {};
}

Result<QByteArray> FileTree::read(const QString& path, int limitMegabytes, const QString& kind) {
    if (QFileInfo::exists(path)) {
        return readFile(path, limitMegabytes, kind);
    }
    BW_TRY_VALUE(const Place place, find(path));
    return read(place, path, limitMegabytes, kind);
}

Result<QByteArray> FileTree::read(const Place& place, const QString& path, int limitMegabytes, const QString& kind) {
    std::error_code error;
    const QString shown = QDir::toNativeSeparators(path);
    const auto size =
        place.archive ? place.archive->sizeOf(place.name) : static_cast<qint64>(fs::file_size(place.onDisk, error));
    if (size > qint64{limitMegabytes} * kMegabyte) {
        return failure(compose(tr("%1 is larger than %2 MB, which is the limit for %3."), shown, limitMegabytes, kind));
    }
    if (place.archive) {
        unpacked_ += size;
        if (unpacked_ > qint64{kUnpackedLimitMegabytes} * kMegabyte) {
            return failure(compose(tr("%1 was not read, as more than %2 MB have been unpacked, which is the limit."),
                                   shown, kUnpackedLimitMegabytes));
        }
        return place.archive->read(place.name);
    }
    QByteArray content(error ? 0 : size, 0);
    if (error || !std::ifstream(place.onDisk, std::ios::binary).read(content.data(), size)) {
        return failure(compose(tr("%1 cannot be read: %2."), shown,
                               toText(error ? error.message() : std::generic_category().message(errno))));
    }
    return content;
}

Result<std::shared_ptr<ZipArchive>> FileTree::openArchive(const Place& place, const QString& path) {
    if (place.depth < std::ssize(open_) && open_[place.depth].first == path) {
        return open_[place.depth].second;
    }
    if (place.depth >= kMostNested) {
        return failure(compose(tr("%1 lies within more than %2 archives, which is the limit."),
                               QDir::toNativeSeparators(path), kMostNested - 1));
    }
    open_.resize(place.depth);
    BW_TRY_VALUE(auto content, read(place, path, kArchiveLimitMegabytes, tr("an archive")));
    BW_TRY_VALUE(auto archive, ZipArchive::open(std::move(content), QDir::toNativeSeparators(path)));
    return open_.emplace_back(path, std::move(archive)).second;
}

Result<FileTree::Place> FileTree::find(const QString& given) {
    const QString path = QDir::fromNativeSeparators(given);
    const auto missing = [&] { return failure(compose(tr("%1 does not exist."), QDir::toNativeSeparators(path))); };
    qsizetype end = path.size(); // of the part that has been found
    while (end > 0 && !QFileInfo::exists(path.left(end))) {
        end = path.lastIndexOf('/', end - 1);
    }
    if (path.isEmpty()) {
        return missing();
    }
    Place place{QFileInfo(end < 0 ? "." : path.left(std::max<qsizetype>(end, 1))).filesystemFilePath()};
    for (std::error_code error; end < path.size();) {
        if (!place.archive && fs::is_directory(place.onDisk, error)) {
            const QString name = path.mid(end + 1).section('/', 0, 0);
            place.onDisk = entryCalled(place.onDisk, name);
            end += 1 + name.size();
            if (place.onDisk.empty()) {
                return missing();
            }
            continue;
        }
        BW_TRY_VALUE(const auto archive, openArchive(place, path.left(end)));
        const QString rest = path.mid(end + 1);
        qsizetype length = rest.size();
        while (length > 0 && !archive->has(rest.left(length))) {
            length = rest.lastIndexOf('/', length - 1);
        }
        if (length <= 0) {
            return missing();
        }
        place = {{}, archive, rest.left(length), place.depth + 1};
        end += 1 + length;
    }
    return place;
}

} // namespace bw::core
