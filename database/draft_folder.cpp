#include "database/draft_folder.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "database/project_file.h"

#include <QDir>
#include <QUuid>

namespace bw::database {
namespace {

using namespace core;

// These are ordinary files, so that a user can also open them by hand. A GSD file is "NUMBER-NAME".
constexpr const char* kProject = "project.bwp";
constexpr const char* kOrigin = "origin.txt";

QDir root() {
    return core::userDataFolder() + "/Buswright/Buswright/drafts";
}

} // namespace

DraftFolder::DraftFolder() : DraftFolder(root().filePath(QUuid::createUuid().toString(QUuid::WithoutBraces))) {}

DraftFolder::DraftFolder(const QString& path) : path_(path), lock_(path + ".lock") {
    lock_.setStaleLockTime(0);
}

std::shared_ptr<DraftFolder> DraftFolder::findAbandoned() {
    for (const QFileInfo& entry : root().entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Time)) {
        auto folder = std::make_shared<DraftFolder>(entry.filePath());
        if (folder->lock_.tryLock() && !root().rmdir(entry.fileName())) { // only an empty one can be removed
            return folder;
        }
    }
    return nullptr;
}

QDateTime DraftFolder::time() const {
    return QFileInfo(path_).lastModified();
}

Result<> DraftFolder::store(const Draft& draft) {
    const std::scoped_lock turn(mutex_);
    if (isDiscarded_) {
        return {};
    }
    std::map<QString, QByteArray> files;
    if (draft.project) {
        const auto content = encodeProject(*draft.project);
        if (!content) {
            return std::unexpected(content.error());
        }
        const QString origin =
            compose("%1\n%2\n%3", draft.stamp.modified.toMSecsSinceEpoch(), draft.stamp.size, draft.origin);
        files = {{kProject, *content}, {kOrigin, origin.toUtf8()}};
    }
    for (const auto& [name, content] : draft.gsdFiles) {
        files[compose("%1-%2", files.size(), QFileInfo(name).fileName())] = content;
    }
    if (!root().mkpath(".") || !(lock_.isLocked() || lock_.tryLock()) || !root().mkpath(path_)) {
        return failure(compose(tr("The folder %1 cannot be made."), QDir::toNativeSeparators(path_)));
    }
    QDir folder(path_);
    for (const auto& [name, content] : files) {
        if (auto written = writeFile(folder.filePath(name), content, core::MayReplace::Anything); !written) {
            return written;
        }
    }
    for (const QString& name : folder.entryList(QDir::Files)) {
        if (!files.contains(name)) {
            folder.remove(name);
        }
    }
    return {};
}

Result<Draft> DraftFolder::load() {
    const std::scoped_lock turn(mutex_);
    Draft draft;
    for (const QFileInfo& file : QDir(path_).entryInfoList(QDir::Files)) {
        if (file.fileName() == kProject) {
            auto loaded = openProject(file.filePath());
            if (!loaded) {
                return std::unexpected(loaded.error());
            }
            draft.project = std::move(loaded->project);
        } else if (const auto content = readFile(file.filePath(), kGsdLimitMegabytes, tr("a GSD file")); !content) {
            return std::unexpected(content.error());
        } else if (file.fileName() == kOrigin) {
            const QStringList lines = QString(*content).split('\n');
            draft.stamp = {QDateTime::fromMSecsSinceEpoch(lines.value(0).toLongLong()), lines.value(1).toLongLong()};
            draft.origin = lines.mid(2).join('\n');
        } else if (file.fileName().front().isDigit()) {
            draft.gsdFiles.push_back({file.fileName().section('-', 1), *content});
        }
    }
    return draft;
}

void DraftFolder::discard() {
    const std::scoped_lock turn(mutex_);
    isDiscarded_ = true;
    QDir(path_).removeRecursively();
}

} // namespace bw::database
