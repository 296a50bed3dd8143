#include "core/base/files.h"
#include "core/devices/gsd_analysis.h"
#include "core/devices/gsd_check.h"
#include "core/devices/gsd_text.h"

#include <QDir>
#include <QRegularExpression>
#include <benchmark/benchmark.h>

namespace {

using namespace bw;

constexpr const char* kVendorFiles = BUSWRIGHT_SOURCE_DIR "/../shared/gsd/files";

/// The largest vendor file, as the editor holds it.
QString largestText() {
    const QFileInfo largest = QDir(kVendorFiles).entryInfoList(QDir::Files, QDir::Size).value(0);
    return core::GsdText(core::readFile(largest.filePath(), 32, {}).value_or(QByteArray())).text();
}

/// `text` several times over, with new numbers and names each time, so that the copies are no doubles.
QString grown(const QString& text, int times) {
    static const QRegularExpression number(
        R"(^((?:ExtUserPrmData|PrmText|Prm_Text_Ref|\w*Data_Ref\(\w+\))\s*=\s*|)(\d+)(?=\s|$))",
        QRegularExpression::MultilineOption);
    QString all = text;
    for (int copy = 1; copy < times; ++copy) {
        qsizetype done = 0;
        for (const auto& match : number.globalMatch(text)) {
            all += text.mid(done, match.capturedStart(2) - done) +
                   QString::number(match.captured(2).toInt() + 6000 * copy);
            done = match.capturedEnd(2);
        }
        all += text.mid(done);
    }
    return all;
}

/// What the editor does after a keystroke: check, outline and marks.
void recheckInTheEditor(benchmark::State& state) {
    const QString text = grown(largestText(), static_cast<int>(state.range(0)));
    if (text.isEmpty()) {
        state.SkipWithError("../shared is absent");
    }
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(core::GsdAnalysis(text).findings().size());
    }
    state.SetBytesProcessed(state.iterations() * text.size());
}

void checkTheVendorFolder(benchmark::State& state) {
    const QStringList files = core::gsdFilesIn({kVendorFiles}).value_or(QStringList());
    if (files.isEmpty()) {
        state.SkipWithError("../shared is absent");
    }
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(core::checkGsdFiles(files, gsd::Notes::Folded).size());
    }
}

} // namespace

BENCHMARK(recheckInTheEditor)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);
BENCHMARK(checkTheVendorFolder)->UseRealTime()->Unit(benchmark::kMillisecond);
