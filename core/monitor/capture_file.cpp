#include "core/monitor/capture_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/monitor/journal.h"
#include "protocol/capture/analyser.h"
#include "protocol/capture/cutter.h"
#include "protocol/capture/hex_log.h"
#include "protocol/capture/pcap_file.h"
#include "protocol/capture/uart_export.h"

#include <QDir>

namespace bw::core {
namespace {

using ShouldContinue = std::function<bool(double done)>;

Result<Findings> readPackets(const QString& path, const capture::PacketSink& sink,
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
                          std::optional<BaudRate> assumedRate, capture::Statistics& statistics) {
    BW_TRY_VALUE(const auto text, readTextFile(path, kLogLimitMegabytes, tr("a hex log")));
    if (const auto uart = capture::readUartExport(text)) {
        BW_TRY_VALUE(Findings findings, judgeLines(path, std::ssize(uart->characters), uart->unreadable,
                                                   tr("Export the analyser's values in hex.")));
        statistics.rate = rateOf(*uart, assumedRate);
        statistics.isTimed = statistics.isExact = statistics.rate.has_value();
        deliver(*uart, statistics.rate, sink);
        return findings;
    }
    const capture::HexLogFacts facts = capture::readHexLog(text, sink, shouldContinue);
    if (facts.hasLongLine) {
        return failure(compose(tr("%1 has a line of more than %2 MB, which is the limit."),
                               QDir::toNativeSeparators(path), capture::kLongestHexLine / kMegabyte));
    }
    statistics.isTimed = facts.isTimed;
    return judgeLines(path, facts.linesWithBytes, facts.unreadable,
                      tr("Buswright reads pcap, pcapng, exports of Saleae Logic and sigrok, raw bytes, and hex logs "
                         "with lines such as \"10 08 02 49 53 16\"."));
}

Result<Findings> readRaw(QFile& file, const capture::PacketSink& sink, const ShouldContinue& shouldContinue) {
    constexpr qint64 kPiece = 65'536;
    capture::Cutter cutter(BaudRate::M12, kCharacter, {},
                           [&](const capture::Packet& packet) { sink({{}, packet.bytes}); });
    file.seek(0);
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

} // namespace

Result<CaptureFacts> readCapture(const QString& path, const CaptureReading& reading) {
    const auto analyser = std::make_unique<capture::Analyser>();
    analyser->statistics().wire = reading.wire;
    const capture::PacketSink sink = [&](const capture::Packet& packet) {
        const capture::Telegram telegram = analyser->note(packet);
        if (reading.onPacket) {
            reading.onPacket(packet);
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
    QFile file(path);
    const QByteArray head = QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.read(4096) : QByteArray();
    const Bytes start(head.begin(), head.end());
    Result<Findings> findings;
    if (capture::isPcap(start)) {
        findings = readPackets(path, sink, shouldContinue);
    } else if (capture::isRawTraffic(start)) {
        analyser->statistics().isTimed = false;
        findings = readRaw(file, sink, shouldContinue);
    } else {
        findings = readText(path, sink, shouldContinue, reading.assumedRate, analyser->statistics());
    }
    if (reading.stop.stop_requested()) {
        return cancelled();
    }
    return findings ? Result<CaptureFacts>({analyser->statistics(), *findings}) : std::unexpected(findings.error());
}

Result<> logCapture(const QString& path, const CaptureFacts& facts, const Project& names, const LogSink& sink) {
    const capture::Statistics& known = facts.statistics;
    const Instant shift = hasDate(known.last) ? Instant() : instantOf(QFileInfo(path).lastModified()) - known.last;
    const auto journal = std::make_unique<Journal>(
        Journal::Settings{sink, [&](const capture::Statistics&) { return Project(names); }}, Journal::Source::File);
    journal->statistics().wire = known.wire;
    journal->statistics().rate = known.rate;
    journal->statistics().isTimed = known.isTimed;
    journal->statistics().isExact = known.isExact;
    const auto note = [&](capture::Packet packet) {
        packet.time += shift;
        journal->note(packet);
        static_cast<void>(journal->flush()); // `finish` tries again
    };
    BW_TRY(readCapture(path, {.assumedRate = known.rate, .onPacket = note}));
    return journal->finish();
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
            writer->write(telegram.time, telegram.raw);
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
