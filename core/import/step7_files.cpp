#include "core/import/step7_files.h"

#include "core/base/files.h"
#include "core/base/text.h"

#include <QDir>

namespace bw::core {

Result<Step7Files> Step7Files::open(const QString& path) {
    const bool isRoot = path.endsWith(".s7p", Qt::CaseInsensitive) && !QFileInfo(path).isDir();
    Step7Files files;
    BW_TRY_VALUE(const auto all, files.tree_.list(isRoot ? QFileInfo(path).path() : path));
    QStringList roots = all;
    roots.removeIf([&](const QString& file) {
        return isRoot ? QFileInfo(file).path() != QFileInfo(path).path() ||
                            QFileInfo(file).fileName() != QFileInfo(path).fileName()
                      : !file.endsWith(".s7p", Qt::CaseInsensitive);
    });
    if (roots.size() != 1) {
        return failure(roots.isEmpty() ? compose(tr("%1 holds no STEP 7 project, as it has no .s7p file."),
                                                 QDir::toNativeSeparators(path))
                                       : compose(tr("%1 holds several STEP 7 projects. Name one of them: %2."),
                                                 QDir::toNativeSeparators(path), roots.mid(0, 20).join(", ")));
    }
    const QString folder = roots.front().left(roots.front().lastIndexOf('/') + 1);
    for (const QString& file : all) {
        if (file.startsWith(folder)) {
            files.paths_[file.mid(folder.size()).toLower()] = file;
        }
    }
    files.rootName_ = roots.front().mid(folder.size());
    return files;
}

QByteArray Step7Files::read(const QString& name) {
    constexpr int kLimitMegabytes = 128;
    constexpr qint64 kTotalMegabytes = 512;
    const QString path = paths_.value(name.toLower());
    if (path.isEmpty() || !outcome_) {
        return {};
    }
    const auto content = tree_.read(path, kLimitMegabytes, tr("a file of a STEP 7 project"));
    total_ += content.value_or(QByteArray()).size();
    if (!content) {
        outcome_ = std::unexpected(content.error());
    } else if (total_ > kTotalMegabytes * kMegabyte) {
        outcome_ = failure(compose(tr("The tables of this STEP 7 project are larger than %1 MB, which is the limit."),
                                   kTotalMegabytes));
    }
    return content.value_or(QByteArray());
}

DbaseTable Step7Files::table(const QString& name) {
    const QByteArray content = read(name + ".dbf");
    const auto table = DbaseTable::parse(content, read(name + ".dbt"));
    if (!table && !content.isEmpty() && outcome_) {
        outcome_ =
            failure(compose(tr("%1 is damaged."), QDir::toNativeSeparators(paths_.value(name.toLower() + ".dbf"))));
    }
    return table.value_or(DbaseTable());
}

QStringList Step7Files::foldersIn(const QString& folder) const {
    QStringList folders;
    for (const QString& name : paths_.keys()) {
        if (name.startsWith(folder + '/') && name.count('/') > 1) {
            folders << name.section('/', 1, 1);
        }
    }
    folders.sort();
    folders.removeDuplicates();
    return folders;
}

} // namespace bw::core
