#include "core/devices/gsd_check.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/devices/gsd_file.h"
#include "gsd/encoding.h"
#include "gsd/parser.h"

#include <QDir>

#include <atomic>
#include <mutex>
#include <thread>

namespace bw::core {
namespace {

/// Reading a large file takes many times its size, so only one is read at a time.
constexpr qsizetype kLargeFile = qsizetype{2} * kMegabyte;

bool looksLikeGsd(FileTree& tree, const QString& path) {
    constexpr qsizetype kHead = 32'768;
    const QString ending = QFileInfo(path).suffix().toLower();
    if (hasGsdEnding(path) || ending == "zip") { // an archive that is still listed could not be opened
        return true;
    }
    const auto content = ending.isEmpty() || ending == "txt" ? tree.read(path, 2, {}) : cancelled();
    return content && gsd::Parser(gsd::decodeText(viewOf(content->left(kHead))).text).marker();
}

CheckedFile checkFile(FileTree& tree, const QString& path, gsd::Notes notes, std::mutex& largeTurn) {
    const auto content = readGsdBytes(tree, path);
    if (!content) {
        return {path, false, {{.rule = gsd::Rule::NotGsd, .message = content.error().message, .line = 1, .column = 1}}};
    }
    const auto turn = content->size() > kLargeFile ? std::unique_lock(largeTurn) : std::unique_lock<std::mutex>();
    const auto [text, encoding] = gsd::decodeText(viewOf(*content));
    const gsd::Lines lines(text);
    const gsd::Validated validated = gsd::validate(text, lines, notes);
    CheckedFile checked{path, validated.isGsd};
    if (auto note = validated.isGsd ? guessNote(QFileInfo(path).fileName(), encoding) : std::nullopt) {
        note->line = note->column = 1;
        checked.findings.push_back(*note);
    }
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
        FileTree tree;
        BW_TRY_VALUE(QStringList found, tree.list(path));
        if (found != QStringList{path}) {
            found.removeIf([&](const QString& file) { return !looksLikeGsd(tree, file); });
        }
        if (found.isEmpty()) {
            return failure(compose(tr("There is no GSD file in %1. Their names end in .gsd, .gse, .gsg and the like."),
                                   QDir::toNativeSeparators(path)));
        }
        files += found;
    }
    return files;
}

std::vector<CheckedFile> checkGsdFiles(const QStringList& files, gsd::Notes notes, const Batch& batch) {
    const int total = static_cast<int>(files.size());
    std::vector<CheckedFile> checked(total);
    std::atomic<int> next = 0;
    std::atomic<int> done = 0;
    std::mutex largeTurn;
    const auto work = [&] {
        FileTree tree;
        for (int index = 0; !batch.stop.stop_requested() && (index = next++) < total; ++done) {
            checked[index] = checkFile(tree, files[index], notes, largeTurn);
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
