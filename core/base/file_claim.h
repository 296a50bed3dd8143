#pragma once

#include <QDateTime>
#include <QLockFile>

namespace bw::core {

/// Tells other Buswrights, for as long as it lives, that a file is being edited. It keeps nobody out: it is a hidden
/// file beside that one, which is ignored once its program has died.
class FileClaim {
public:
    explicit FileClaim(const QString& path);

    const QString& path() const { return path_; }
    /// A sentence on who had claimed it before us; empty if nobody had.
    const QString& warning() const { return warning_; }

private:
    QString path_;
    QLockFile lock_;
    QString warning_;
};

/// Changes when a file does.
struct FileStamp {
    QDateTime modified{}; ///< not valid where there is no file
    qint64 size = 0;

    static FileStamp of(const QString& path);
    bool operator==(const FileStamp&) const = default;
};

} // namespace bw::core
