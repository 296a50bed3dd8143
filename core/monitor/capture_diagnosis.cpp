#include "core/monitor/capture_diagnosis.h"

#include "core/diagnosis/bus_diagnosis.h"

#include <QFileInfo>

namespace bw::core {

Result<Faults> diagnoseCapture(const QString& path, const CaptureFacts& facts, const CaptureJudging& judging) {
    // Fewer telegrams than a fault needs for all the occurrences that it keeps.
    constexpr std::int64_t kTelegramsPerLook = 2 * FaultBook::kMostSpans;
    constexpr std::size_t kMostWaiting = 500'000;

    constexpr std::int64_t kMostInOneStamp = 1000;

    const capture::Statistics& known = facts.statistics;
    const bool hasClock = known.isTimed && (known.duration() > Time() || known.telegrams < kMostInOneStamp);
    const auto diagnosis = std::make_unique<BusDiagnosis>(
        capture::Source{known.likelyRate(), hasClock, known.hasExactTimes(), known.wire});
    diagnosis->setProjects(judging.plan, judging.names);

    std::optional<Journal> journal;
    Result<> logged;
    std::int64_t revision = 0;
    const auto tellJournal = [&] { journal->note(diagnosis->faults(std::exchange(revision, diagnosis->revision()))); };
    if (judging.log) {
        const Instant written = instantOf(QFileInfo(path).lastModified());
        journal.emplace(judging.log)
            .beginCapture(facts.fingerprint, hasDate(known.last) ? Time() : written - known.last);
    }

    const auto note = [&](const capture::Packet& packet) {
        const capture::Telegram telegram = diagnosis->analyser().note(packet);
        if (!journal || !logged) {
            return;
        }
        journal->note(telegram);
        if (telegram.number % kTelegramsPerLook == 0) {
            tellJournal();
            logged = journal->waiting() > kMostWaiting ? journal->flush() : Result<>();
        }
    };
    BW_TRY(readPackets(path, known.rate, note, judging.stop));
    diagnosis->analyser().finish();
    BW_TRY(logged);
    if (journal) {
        tellJournal();
        BW_TRY(journal->finish());
    }
    return diagnosis->faults();
}

} // namespace bw::core
