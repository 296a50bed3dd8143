#include "core/devices/gsd_check.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/devices/gsd_file.h"
#include "gsd/encoding.h"
#include "gsd/parser.h"

#include <QDirIterator>

#include <atomic>
#include <thread>

namespace bw::core {
namespace {

bool looksLikeGsd(const QFileInfo& file) {
    constexpr qint64 kHead = 32'768;
    const QString ending = file.suffix().toLower();
    if (hasGsdEnding(file.fileName())) {
        return true;
    }
    QFile head(file.filePath());
    return (ending.isEmpty() || ending == "txt") && head.open(QIODevice::ReadOnly) &&
           gsd::Parser(gsd::decodeText(viewOf(head.read(kHead))).text).marker();
}

CheckedFile checkFile(const QString& path, gsd::Notes notes) {
    const auto text = readTextFile(path, kGsdLimitMegabytes, tr("a GSD file"));
    if (!text) {
        return {path, false, {{.rule = gsd::Rule::NotGsd, .message = text.error().message, .line = 1, .column = 1}}};
    }
    const gsd::Lines lines(*text);
    const gsd::Validated validated = gsd::validate(*text, lines, notes);
    CheckedFile checked{path, validated.isGsd};
    for (const gsd::Finding& finding : validated.findings) {
        checked.findings.push_back(findingOf(finding, lines));
    }
    return checked;
}

} // namespace

bool hasGsdEnding(const QString& path) {
    const QString ending = QFileInfo(path).suffix().toLower();
    return (ending.size() == 3 && ending.startsWith("gs")) || ending == "ddb";
}

Result<QStringList> gsdFilesIn(const QStringList& paths) {
    QStringList files;
    for (const QString& path : paths) {
        if (!QFileInfo::exists(path)) {
            return failure(compose(tr("%1 does not exist."), QDir::toNativeSeparators(path)));
        }
        if (!QFileInfo(path).isDir()) {
            files << path;
            continue;
        }
        QStringList found;
        for (QDirIterator entries(path, QDir::Files, QDirIterator::Subdirectories); entries.hasNext();) {
            if (const QFileInfo file = entries.nextFileInfo(); looksLikeGsd(file)) {
                found << file.filePath();
            }
        }
        if (found.isEmpty()) {
            return failure(compose(tr("There is no GSD file in %1. Their names end in .gsd, .gse, .gsg and the like; "
                                      "unpack archives first."),
                                   QDir::toNativeSeparators(path)));
        }
        found.sort();
        files += found;
    }
    return files;
}

std::vector<CheckedFile> checkGsdFiles(const QStringList& files, gsd::Notes notes, const Batch& batch) {
    const int total = static_cast<int>(files.size());
    std::vector<CheckedFile> checked(total);
    std::atomic<int> next = 0;
    std::atomic<int> done = 0;
    const auto work = [&] {
        for (int index = 0; !batch.stop.stop_requested() && (index = next++) < total; ++done) {
            checked[index] = checkFile(files[index], notes);
            if (batch.progress) {
                batch.progress(done + 1, total);
            }
        }
    };
    {
        std::vector<std::jthread> helpers;
        while (std::ssize(helpers) + 1 < std::min<int>(std::thread::hardware_concurrency(), total)) {
            helpers.emplace_back(work);
        }
        work();
    }
    checked.resize(done);
    return checked;
}

QString summaryOf(const std::vector<CheckedFile>& files) {
    Findings all;
    for (const CheckedFile& file : files) {
        append(all, file.findings);
    }
    return compose(tr("%1: %2"), counted(std::ssize(files), tr("%1 file"), tr("%1 files")), summaryOf(all));
}

Severity severityOf(gsd::Severity severity) {
    constexpr std::array kSeverities{Severity::Error, Severity::Warning, Severity::Note};
    return kSeverities.at(static_cast<std::size_t>(severity));
}

Finding findingOf(const gsd::Finding& finding, const gsd::Lines& lines) {
    const auto [line, column] = lines.positionOf(finding.span.offset);
    return {.severity = severityOf(finding.severity),
            .rule = finding.rule,
            .message = toText(finding.message),
            .advice = finding.more == 0 ? QString() : compose(tr("(And %1 more like it.)"), finding.more),
            .line = line,
            .column = column};
}

} // namespace bw::core
