#include "core/monitor/capture_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "protocol/capture/analyser.h"
#include "protocol/capture/decoder.h"
#include "protocol/capture/hex_log.h"
#include "protocol/capture/pcap_file.h"

#include <QDir>
#include <QTemporaryFile>

#include <filesystem>

namespace bw::core {
namespace {

using ExpressionError = capture::Expression::Error;
using ShouldContinue = std::function<bool(double done)>;

Result<Findings> readPackets(const QString& path, const capture::PacketSink& sink,
                             const ShouldContinue& shouldContinue) {
    const QString shown = QDir::toNativeSeparators(path);
    const auto size = static_cast<double>(QFileInfo(path).size());
    const auto facts =
        capture::readPcap(QFile::encodeName(QFileInfo(path).absoluteFilePath()).toStdString(), sink,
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

Result<Findings> readLog(const QString& path, const capture::PacketSink& sink, const ShouldContinue& shouldContinue,
                         bool& isTimed) {
    constexpr std::size_t kMostNamed = 20;
    BW_TRY_VALUE(const auto text, readTextFile(path, kLogLimitMegabytes, tr("a hex log")));
    const capture::HexLogFacts facts = capture::readHexLog(text, sink, shouldContinue);
    if (facts.linesWithBytes == 0) {
        return failure(compose(tr("%1 holds no telegrams. It is not pcap or pcapng, and a hex log has lines such as "
                                  "\"10 08 02 49 53 16\"."),
                               QDir::toNativeSeparators(path)));
    }
    isTimed = facts.isTimed;
    Findings findings;
    for (const int line : std::span(facts.unreadable).first(std::min(facts.unreadable.size(), kMostNamed))) {
        findings.push_back({.severity = Severity::Warning,
                            .rule = Rule::LineUnreadable,
                            .message = tr("This line is not bytes in hex, and is left out."),
                            .line = line});
    }
    if (facts.unreadable.size() > kMostNamed) {
        findings.back().advice = compose(tr("So are %1 lines after it."), facts.unreadable.size() - kMostNamed);
    }
    return findings;
}

QString mistakeText(const ExpressionError& error) {
    QStringList choices;
    std::ranges::transform(error.choices, std::back_inserter(choices),
                           [](std::string_view word) { return toText(word); });
    const QString word = toText(error.word);
    const QString instead = word.isEmpty() ? tr("at the end") : compose(tr("in the place of \"%1\""), word);
    const QString close = suggestion(word, choices);
    const QString help = close.isEmpty() ? ' ' + compose(tr("There are: %1."), choices.join(", ")) : close;
    switch (error.kind) {
    case ExpressionError::Kind::UnknownField: return compose(tr("\"%1\" is no field."), word) + help;
    case ExpressionError::Kind::UnknownValue: return compose(tr("\"%1\" is no value of that field."), word) + help;
    case ExpressionError::Kind::ValueExpected: return compose(tr("A value is missing %1."), instead);
    case ExpressionError::Kind::ComparisonExpected:
        return compose(tr("One of %1 is missing %2."), choices.join(' '), instead);
    case ExpressionError::Kind::ConditionExpected:
        return compose(tr("A condition such as station == 8 is missing %1."), instead);
    case ExpressionError::Kind::OperatorExpected: return compose(tr("&& or || is missing before \"%1\"."), word);
    case ExpressionError::Kind::BracketExpected: return compose(tr("A closing bracket is missing %1."), instead);
    case ExpressionError::Kind::OnlyEquality: return tr("That field can only be compared with == or !=.");
    case ExpressionError::Kind::TooLarge: break;
    }
    return compose(tr("An expression has at most %1 characters and %2 levels."), capture::Expression::kLongestText,
                   capture::Expression::kDeepestNesting);
}

} // namespace

Result<CaptureFacts> readCapture(const QString& path, const CaptureReading& reading) {
    capture::Decoder decoder;
    capture::Analyser analyser;
    const capture::PacketSink sink = [&](const capture::Packet& packet) {
        const capture::Telegram telegram = decoder.next(packet);
        analyser.note(telegram);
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
    const QByteArray start = QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.read(4) : QByteArray();
    const auto findings = capture::isPcap(Bytes(start.begin(), start.end()))
                              ? readPackets(path, sink, shouldContinue)
                              : readLog(path, sink, shouldContinue, analyser.statistics().isTimed);
    if (reading.stop.stop_requested()) {
        return cancelled();
    }
    return findings ? Result<CaptureFacts>({analyser.statistics(), *findings}) : std::unexpected(findings.error());
}

Result<std::int64_t> writeCapture(const QString& path, const std::function<Result<>(const TelegramSink&)>& source) {
    const auto refused = [&](const QString& cause) {
        return failure(compose(tr("%1 cannot be written: %2."), QDir::toNativeSeparators(path), cause));
    };
    QTemporaryFile draft(QFileInfo(path).absoluteFilePath());
    if (!draft.open()) {
        return refused(draft.errorString());
    }
    std::int64_t count = 0;
    {
        auto writer = capture::PcapWriter::create(QFile::encodeName(draft.fileName()).toStdString());
        if (!writer) {
            return refused(toText(writer.error()));
        }
        BW_TRY(source([&](const capture::Telegram& telegram) {
            writer->write(telegram.time, telegram.raw);
            ++count;
        }));
        if (const auto written = writer->flush(); !written) {
            return refused(toText(written.error()));
        }
    }
    draft.setPermissions(draft.permissions() | QFile::ReadGroup | QFile::ReadOther);
    draft.close();
    std::error_code error;
    std::filesystem::rename(QFileInfo(draft).filesystemFilePath(), QFileInfo(path).filesystemFilePath(), error);
    return error ? refused(toText(error.message())) : Result<std::int64_t>(count);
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

std::expected<capture::Expression, ExpressionMistake> parseExpression(const QString& text) {
    const std::string utf8 = text.toStdString();
    auto parsed = capture::Expression::parse(utf8);
    if (parsed) {
        return std::move(*parsed);
    }
    const ExpressionError& error = parsed.error();
    const QString before = toText(std::string_view(utf8).substr(0, error.position));
    return std::unexpected(ExpressionMistake{mistakeText(error), static_cast<int>(before.size()),
                                             static_cast<int>(toText(error.word).size())});
}

} // namespace bw::core
