#include "core/base/files.h"

#include "core/base/text.h"
#include "gsd/encoding.h"

#include <QDir>
#include <QSaveFile>

namespace bw::core {

Result<QByteArray> readFile(const QString& path, int limitMegabytes, const QString& kind) {
    const QFileInfo info(path);
    const QString shown = QDir::toNativeSeparators(path);
    if (info.isDir()) {
        return failure(compose(tr("%1 is a folder, not %2."), shown, kind));
    }
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        return failure(info.exists() ? compose(tr("%1 cannot be read: %2."), shown, file.errorString())
                                     : compose(tr("%1 does not exist."), shown));
    }
    const qint64 limit = qint64{limitMegabytes} * kMegabyte;
    // A pipe does not tell its size, so the limit is checked while reading too.
    QByteArray content = file.size() > limit ? QByteArray() : file.read(file.size());
    for (QByteArray more; file.size() <= limit && content.size() <= limit && !(more = file.read(4096)).isEmpty();) {
        content += more;
    }
    if (file.size() > limit || content.size() > limit) {
        return failure(compose(tr("%1 is larger than %2 MB, which is the limit for %3."), shown, limitMegabytes, kind));
    }
    if (file.error() != QFile::NoError) {
        return failure(compose(tr("%1 cannot be read: %2."), shown, file.errorString()));
    }
    return content;
}

Result<std::string> readTextFile(const QString& path, int limitMegabytes, const QString& kind) {
    BW_TRY_VALUE(const auto bytes, readFile(path, limitMegabytes, kind));
    return gsd::decodeText(viewOf(bytes)).text;
}

Result<> writeFile(const QString& path, const QByteArray& content) {
    QSaveFile file(path);
    // `commit` overlooks a failure to write what is still in its buffer (QTBUG-132332).
    if (file.open(QIODevice::WriteOnly) && file.write(content) == content.size() && file.flush() && file.commit()) {
        return {};
    }
    const QString cause = QFileInfo(path).dir().exists() ? file.errorString() : tr("its folder does not exist");
    return failure(compose(tr("%1 cannot be written: %2."), QDir::toNativeSeparators(path), cause));
}

QString locateFile(const QString& folder, const QString& name) {
    QString path = QDir(folder).filePath(QString(name).replace('\\', '/'));
    const QFileInfo wanted(path);
    if (!wanted.exists()) {
        for (const QString& entry : wanted.dir().entryList(QDir::Files)) {
            if (entry.compare(wanted.fileName(), Qt::CaseInsensitive) == 0) {
                return wanted.dir().filePath(entry);
            }
        }
    }
    return path;
}

} // namespace bw::core
