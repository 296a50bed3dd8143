#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"
#include "gsd/validator.h"

#include <QStringList>

#include <functional>
#include <stop_token>

namespace bw::core {

/// Cancellation and progress for work on many files. `progress` may be called from any thread.
struct Batch {
    std::stop_token stop{};
    std::function<void(int done, int total)> progress{};
};

/// Whether the file name ends in .gs? or .ddb.
bool hasGsdEnding(const QString& path);

/// Expands `paths` to a list of files. A folder or a ZIP archive is searched recursively for files with a GSD ending,
/// and for other text files with the GSD marker. Fails if a path does not exist or a folder has no GSD file.
Result<QStringList> gsdFilesIn(const QStringList& paths);

struct CheckedFile {
    QString path;
    bool loaded = false;
    Findings findings{};
};

/// Checks the files on all cores. The results are in the order of `files`. After a stop, unchecked files are left out.
std::vector<CheckedFile> checkGsdFiles(const QStringList& files, gsd::Notes notes, const Batch& batch = {});

/// "627 files: 2 errors, 40 warnings"
QString summaryOf(const std::vector<CheckedFile>& files);

Severity severityOf(gsd::Severity severity);
Finding findingOf(const gsd::Finding& finding, const gsd::Lines& lines);

} // namespace bw::core
