#pragma once

#include "core/base/file_tree.h"
#include "core/import/dbase_table.h"

namespace bw::core {

/// The files of one STEP 7 project, by their paths within it in lower case. A missing file is empty. The first file
/// that cannot be read is remembered, so that the readers need not check each one.
class Step7Files {
public:
    /// `path` is the project's .s7p file, a folder with one in it or below it, or a ZIP archive.
    static Result<Step7Files> open(const QString& path);

    /// What the .s7p file holds.
    QByteArray root() { return read(rootName_); }
    QByteArray read(const QString& name);
    /// `name` is without its ending.
    DbaseTable table(const QString& name);
    /// The names of the folders in this one.
    QStringList foldersIn(const QString& folder) const;
    const Result<>& outcome() const { return outcome_; }

private:
    FileTree tree_;
    QString rootName_;
    QHash<QString, QString> paths_;
    qint64 total_ = 0;
    Result<> outcome_;
};

} // namespace bw::core
