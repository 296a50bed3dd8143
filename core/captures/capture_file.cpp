#include "core/captures/capture_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/captures/hex_log.h"
#include "core/captures/pcap_file.h"
#include "core/captures/read_ahead.h"
#include "core/captures/uart_export.h"
#include "core/explain/bus_errors.h"
#include "protocol/capture/analyser.h"
#include "protocol/capture/cutter.h"

#include <QCryptographicHash>
#include <QDir>

namespace bw::core {
namespace {

using ShouldContinue = std::function<bool(double done)>;

Result<Findings> readPcapFile(const QString& path, const capture::PacketSink& sink,
                              const ShouldContinue& shouldContinue) {
    const QString shown = QDir::toNativeSeparators(path);
    const auto size = static_cast<double>(QFileInfo(path).size());
    const auto facts =
        capture::readPcap(QFileInfo(path).absoluteFilePath().toStdString(), sink,
                          [&](std::int64_t bytes) { return shouldContinue(static_cast<double>(bytes) / size); });
    if (!facts) {
        return failure(compose(tr("%1 starts like a capture, and cannot be read: %2."), shown, facts.error()));
    }
    if (facts->linkType != capture::kProfibusLinkType) {
        return failure(compose(tr("%1 is a capture of another network: its link type is %2, and PROFIBUS has %3."),
                               shown, facts->linkType, capture::kProfibusLinkType));
    }
    Findings findings;
    if (!facts->breakOff.empty()) {
        findings.push_back({Severity::Warning, Rule::CaptureCutOff,
                            compose(tr("The file breaks off after %1 packets, all of which were read: %2."),
                                    facts->packets, facts->breakOff)});
    }
    if (facts->endsEmpty) {
        findings.push_back({Severity::Warning, Rule::CaptureCutOff,
                            tr("The file ends in empty packets, as after a power cut. All before them was read.")});
    }
    if (facts->shortened > 0) {
        findings.push_back(
            {Severity::Warning, Rule::PacketsShortened,
             compose(tr("Of %1 packets only the start was recorded, so they show as damaged."), facts->shortened)});
    }
    return findings;
}

/// Fails if most lines are unreadable, as a verdict on the rest would mislead.
Result<Findings> judgeLines(const QString& path, std::int64_t readable, const std::vector<int>& unreadable,
                            const QString& hint) {
    constexpr std::size_t kMostNamed = 20;
    constexpr std::int64_t kMostHeadLines = 5;
    const QString shown = QDir::toNativeSeparators(path);
    if (readable == 0) {
        return failure(compose(tr("%1 holds no telegrams. %2"), shown, hint));
    }
    if (std::ssize(unreadable) > std::max(readable, kMostHeadLines)) {
        return failure(compose(tr("%1 is mostly not understood: %2 of its %3 lines, from line %4 on. %5"), shown,
                               unreadable.size(), readable + std::ssize(unreadable), unreadable.front(), hint));
    }
    Findings findings;
    for (const int line : std::span(unreadable).first(std::min(unreadable.size(), kMostNamed))) {
        findings.push_back({.severity = Severity::Warning,
                            .rule = Rule::LineUnreadable,
                            .message = tr("This line is not bytes in hex, and is left out."),
                            .line = line});
    }
    if (unreadable.size() > kMostNamed) {
        findings.back().advice = compose(tr("So are %1 lines after it."), unreadable.size() - kMostNamed);
    }
    return findings;
}

Result<Findings> readText(const QString& path, const capture::PacketSink& sink, const ShouldContinue& shouldContinue,
                          std::optional<BaudRate> assumedRate, capture::Source& source) {
    BW_TRY_VALUE(const auto text, readTextFile(path, kLogLimitMegabytes, tr("a hex log")));
    if (const auto uart = capture::readUartExport(text)) {
        BW_TRY_VALUE(Findings findings, judgeLines(path, std::ssize(uart->characters), uart->unreadable,
                                                   tr("Export the analyser's values in hex.")));
        source.rate = rateOf(*uart, assumedRate);
        source.isTimed = source.isExact = source.rate.has_value();
        deliver(*uart, source.rate, sink);
        return findings;
    }
    const capture::HexLogFacts facts = capture::readHexLog(text, sink, shouldContinue);
    if (facts.hasLongLine) {
        return failure(compose(tr("%1 has a line of more than %2 MB, which is the limit."),
                               QDir::toNativeSeparators(path), capture::kLongestHexLine / kMegabyte));
    }
    source.isTimed = facts.isTimed;
    return judgeLines(path, facts.linesWithBytes, facts.unreadable,
                      tr("Buswright reads pcap, pcapng, exports of Saleae Logic and sigrok, raw bytes, and hex logs "
                         "with lines such as \"10 08 02 49 53 16\"."));
}

Result<Findings> readRaw(const QString& path, const capture::PacketSink& sink, const ShouldContinue& shouldContinue) {
    constexpr qint64 kPiece = 65'536;
    capture::Cutter cutter(BaudRate::M12, kCharacter, {},
                           [&](const capture::Packet& packet) { sink({{}, packet.bytes}); });
    QFile file(path);
    file.open(QIODevice::ReadOnly);
    while (!file.atEnd() && shouldContinue(static_cast<double>(file.pos()) / static_cast<double>(file.size()))) {
        const QByteArray piece = file.read(kPiece);
        if (piece.isEmpty()) {
            return failure(
                compose(tr("%1 cannot be read: %2."), QDir::toNativeSeparators(file.fileName()), file.errorString()));
        }
        cutter.push(Bytes(piece.begin(), piece.end()), wireTime(file.pos()));
    }
    cutter.wait(kNever);
    return Findings();
}

Bytes startOf(const QString& path) {
    QFile file(path);
    const QByteArray head = QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.read(4096) : QByteArray();
    return {head.begin(), head.end()};
}

/// It enters in `source` what the file tells of itself.
Result<Findings> readAny(const QString& path, std::optional<BaudRate> assumedRate, capture::Source& source,
                         const capture::PacketSink& sink, const ShouldContinue& shouldContinue) {
    const Bytes start = startOf(path);
    if (capture::isPcap(start)) {
        Result<Findings> findings;
        readAhead([&](const capture::PacketSink& ahead) { findings = readPcapFile(path, ahead, shouldContinue); },
                  sink);
        return findings;
    }
    if (capture::isRawTraffic(start)) {
        source.isTimed = false;
        return readRaw(path, sink, shouldContinue);
    }
    return readText(path, sink, shouldContinue, assumedRate, source);
}

} // namespace

Result<CaptureFacts> readCapture(const QString& path, const CaptureReading& reading) {
    constexpr std::int64_t kTelegramsHashed = 4096;

    const auto analyser = std::make_unique<capture::Analyser>();
    analyser->source() = {.rate = reading.rate, .wire = reading.wire};
    QCryptographicHash hash(QCryptographicHash::Sha256);
    const auto take = [&](const capture::Packet& packet) {
        const capture::Telegram telegram = analyser->note(packet);
        if (telegram.number <= kTelegramsHashed) {
            hash.addData({telegram.raw.data(), std::ssize(telegram.raw)});
        }
        if (reading.onTelegram) {
            reading.onTelegram(telegram, packet.line);
        }
    };
    const ShouldContinue shouldContinue = [&](double done) {
        if (reading.progress) {
            reading.progress(static_cast<int>(done * 100));
        }
        return !reading.stop.stop_requested();
    };
    Result<Findings> findings =
        readAny(path, reading.rate ? reading.rate : reading.assumedRate, analyser->source(), take, shouldContinue);
    if (reading.stop.stop_requested()) {
        return cancelled();
    }
    BW_TRY(findings);

    const capture::Statistics& all = analyser->statistics();
    if (all.holes > 0) {
        findings->push_back({Severity::Note, Rule::CaptureHasHoles,
                             compose(tr("Telegrams were left out in %1 places, as by a filter or a trigger. Only what "
                                        "stands between them is judged."),
                                     all.holes)});
    }
    const QString fingerprint =
        compose("%1 %2 %3 %4 %5", QString(hash.result().toHex()), all.telegrams, all.bytes,
                all.origin().value_or(capture::Time()).count(), all.isTimed ? all.last.count() : 0);
    return CaptureFacts{all, *findings, fingerprint};
}

Result<> readPackets(const QString& path, std::optional<BaudRate> rate, const capture::PacketSink& sink,
                     const std::stop_token& stop) {
    capture::Source ignored;
    BW_TRY(readAny(path, rate, ignored, sink, [&](double /*done*/) { return !stop.stop_requested(); }));
    return stop.stop_requested() ? Result<>(cancelled()) : Result<>();
}

Findings garbageIn(const capture::Statistics& statistics) {
    if (statistics.illegals == 0) {
        return {};
    }
    return {{.rule = Rule::Garbage,
             .message = compose(tr("Runs of bytes that are no telegrams: %1. The first begins with %2."),
                                statistics.illegals, statistics.firstGarbage),
             .advice = garbageAdvice(),
             .telegrams = statistics.firstIllegals}};
}

QString wiresharkText() {
    return tr("Wireshark cannot open it, as it does not know link type 257, PROFIBUS. Buswright can.");
}

Result<std::int64_t> writeCapture(const QString& path, const std::function<Result<>(const TelegramSink&)>& source) {
    const auto refused = [&](const QString& cause) {
        return failure(compose(tr("%1 cannot be written: %2."), QDir::toNativeSeparators(path), cause));
    };
    std::int64_t count = 0;
    BW_TRY(writeCaptureFile(path, [&](const QString& draft) -> Result<> {
        auto writer = capture::PcapWriter::create(draft.toStdString());
        if (!writer) {
            return refused(toText(writer.error()));
        }
        BW_TRY(source([&](const capture::Telegram& telegram) {
            writer->write(telegram);
            ++count;
        }));
        const auto written = writer->flush();
        return written ? Result<>() : refused(toText(written.error()));
    }));
    return count;
}

Result<std::int64_t> writeCapture(const QString& path, const capture::Store& store,
                                  const std::function<bool(const capture::Telegram&)>& filter) {
    return writeCapture(path, [&](const TelegramSink& write) {
        for (std::int64_t position = store.begin(); position < store.end(); ++position) {
            if (const capture::Telegram telegram = store.at(position); !filter || filter(telegram)) {
                write(telegram);
            }
        }
        return Result<>();
    });
}

} // namespace bw::core
