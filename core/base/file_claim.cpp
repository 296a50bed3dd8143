#include "core/base/file_claim.h"

#include "core/base/text.h"

#include <QDir>

namespace bw::core {

FileClaim::FileClaim(const QString& path)
    : path_(path), lock_(QFileInfo(path).absoluteDir().filePath('.' + QFileInfo(path).fileName() + ".lock")) {
    lock_.setStaleLockTime(0);
    qint64 process = 0;
    QString computer;
    // In a folder that cannot be written to, there is nothing to warn of.
    if (!lock_.tryLock() && lock_.error() == QLockFile::LockFailedError &&
        lock_.getLockInfo(&process, &computer, nullptr)) {
        warning_ = compose(tr("%1 is also open in another Buswright, on the computer %2. Agree on who changes it."),
                           QDir::toNativeSeparators(path), computer);
    }
}

FileStamp FileStamp::of(const QString& path) {
    const QFileInfo file(path);
    return {file.lastModified(), file.size()};
}

} // namespace bw::core
