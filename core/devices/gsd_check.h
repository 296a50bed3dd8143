#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"
#include "gsd/validator.h"

#include <QStringList>

#include <functional>
#include <stop_token>

namespace bw::core {

/// For work on many files. `progress` may be called from any thread.
struct Batch {
    std::stop_token stop{};
    std::function<void(int done, int total)> progress{};
};

/// .gs? or .ddb
bool hasGsdEnding(const QString& path);

/// Files stay as they are named. Of a folder and those below it, it takes the files with such an ending, and
/// other text files that have the marker. Fails for a path that does not exist and for a folder without any.
Result<QStringList> gsdFilesIn(const QStringList& paths);

struct CheckedFile {
    QString path;
    bool loaded = false;
    Findings findings{};
};

/// On all cores, and in the order of `files`. If it is stopped, the rest is left out.
std::vector<CheckedFile> checkGsdFiles(const QStringList& files, gsd::Notes notes, const Batch& batch = {});

/// "627 files: 2 errors, 40 warnings"
QString summaryOf(const std::vector<CheckedFile>& files);

Severity severityOf(gsd::Severity severity);
Finding findingOf(const gsd::Finding& finding, const gsd::Lines& lines);

} // namespace bw::core
