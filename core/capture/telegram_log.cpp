#include "core/capture/telegram_log.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/diagnosis/explain.h"
#include "protocol/dp/set_prm.h"

#include <QDir>

namespace bw::core {
namespace {

using capture::Telegram;
using dp::Service;

QString defectText(fdl::Defect defect) {
    switch (defect) {
    case fdl::Defect::StartDelimiter: return tr("it starts with no start delimiter");
    case fdl::Defect::Length: return tr("its length bytes are wrong");
    case fdl::Defect::Checksum: return tr("its checksum is wrong");
    case fdl::Defect::EndDelimiter: return tr("its end delimiter is missing");
    case fdl::Defect::Addresses: return tr("its addresses are impossible");
    case fdl::Defect::Truncated: return tr("it breaks off");
    case fdl::Defect::Unchecked: break;
    }
    return tr("it stands amid garbage");
}

QString refusalText(fdl::Status status) {
    switch (status) {
    case fdl::Status::RS: return tr("Refused (RS): the service is not active, or not for this master");
    case fdl::Status::RR: return tr("Refused (RR): no room for the data, often because of a wrong length");
    case fdl::Status::UE: return tr("Refused (UE): the station has an internal fault");
    default: return {};
    }
}

QString diagnosisText(const Telegram& reply, const Project* project) {
    const auto diagnosis = dp::decodeDiagnosis(reply.data);
    if (!diagnosis) {
        return tr("Too short for a diagnosis");
    }
    const int address = reply.source->value();
    QStringList parts{compose(tr("Ident %1."), identText(diagnosis->ident))};
    for (const Finding& finding : explainDiagnosis(address, *diagnosis, project ? project->at(address) : nullptr)) {
        parts << finding.message;
    }
    return parts.join(' ');
}

QString parametersText(ByteView data) {
    const auto prm = dp::decodeSetPrm(data);
    if (!prm) {
        return tr("Too short for parameters");
    }
    QStringList parts{compose(tr("Ident %1"), identText(prm->ident)),
                      prm->watchdogOn ? compose(tr("watchdog %1 × %2"), prm->watchdog.first, prm->watchdog.second)
                                      : tr("no watchdog")};
    for (const auto& [on, name] : {std::pair(prm->unlock, tr("unlock")), std::pair(prm->sync, tr("sync")),
                                   std::pair(prm->freeze, tr("freeze"))}) {
        if (on) {
            parts << name;
        }
    }
    parts << counted(std::ssize(prm->userData), tr("%1 user byte"), tr("%1 user bytes"));
    return parts.join(", ");
}

QString configurationText(ByteView data) {
    const auto lengths = dp::decodeConfiguration(data);
    return compose(tr("Bytes in: %1, out: %2"), lengths.inputBytes, lengths.outputBytes);
}

} // namespace

QString garbageAdvice() {
    return tr("Most often the rate is wrong. Else check the wiring: A and B swapped, or a terminator missing.");
}

QString meaningOf(const Telegram& telegram, const Project* project) {
    if (telegram.defect) {
        return compose(tr("Not a telegram: %1"), defectText(*telegram.defect));
    }
    if (QString refusal = refusalText(telegram.status.value_or(fdl::Status::OK)); !refusal.isEmpty()) {
        return refusal;
    }
    const auto is = [&](Service service) { return telegram.service == nameOf(service); };
    if (telegram.isReply && !telegram.status) {
        return tr("Acknowledged");
    }
    if (telegram.isReply && is(Service::SlaveDiag)) {
        return diagnosisText(telegram, project);
    }
    if (!telegram.isReply && is(Service::SetPrm)) {
        return parametersText(telegram.data);
    }
    if (is(telegram.isReply ? Service::GetCfg : Service::ChkCfg)) {
        return configurationText(telegram.data);
    }
    if (telegram.status == fdl::Status::DH && is(Service::DataExchange)) {
        return tr("Reply; a diagnosis is waiting");
    }
    return telegram.isReply ? tr("Reply") : QString();
}

Result<TelegramLog> readTelegramLog(const QString& path) {
    const auto text = readTextFile(path, kLogLimitMegabytes, tr("a hex log"));
    if (!text) {
        return std::unexpected(text.error());
    }
    const auto hex = capture::readHexLog(*text);
    if (hex.lines.empty()) {
        return failure(compose(tr("%1 holds no telegrams. A hex log has lines such as \"10 08 02 49 53 16\"."),
                               QDir::toNativeSeparators(path)));
    }
    TelegramLog log{capture::decodeTelegrams(hex)};
    for (const int line : hex.unreadable) {
        log.findings.push_back({.severity = Severity::Warning,
                                .rule = "line-unreadable",
                                .message = tr("This line is not bytes in hex, and is left out."),
                                .line = line});
    }
    for (const Telegram& telegram : log.telegrams) {
        if (telegram.defect) {
            constexpr std::size_t kShown = 16;
            log.findings.push_back(
                {.rule = "garbage",
                 .message = compose(tr("%1 is not a telegram: %2."),
                                    ByteView(telegram.raw).first(std::min(telegram.raw.size(), kShown)),
                                    defectText(*telegram.defect)),
                 .advice = garbageAdvice(),
                 .line = telegram.line});
        }
    }
    return log;
}

} // namespace bw::core
