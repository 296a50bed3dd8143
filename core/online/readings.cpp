#include "core/online/readings.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"

namespace bw::core {

Bytes DiagnosisReport::data() const {
    dp::Diagnosis asSent = diagnosis;
    asSent.set(dp::Flag::MasterLock, false); // that one is the master's own remark
    return encode(asSent);
}

QString DiagnosisReport::flagsText() const {
    QStringList names;
    for (const auto name : diagnosis.flagNames()) {
        names << toText(name);
    }
    return names.isEmpty() ? tr("none") : names.join(", ");
}

Task<Result<DiagnosisReport>> readDiagnosis(Online online, Address slave) {
    Link& link = online.link;
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    const auto diagnosis = co_await link.client().slaveDiag(slave, dp::Client::kPatientTries);
    if (!diagnosis) {
        co_return link.explain(diagnosis.error());
    }
    std::optional<Bytes> actualCfg;
    if (refusedItsStart(*diagnosis)) {
        const auto cfg = co_await link.client().read(slave, dp::Service::GetCfg);
        actualCfg = cfg ? std::optional(*cfg) : std::nullopt;
    }
    co_return DiagnosisReport{*diagnosis, explainDiagnosis(slave.value(), *diagnosis, link.planned(slave), actualCfg)};
}

Task<Result<Bytes>> readData(Online online, Address slave, dp::Service service) {
    const auto entered = co_await online.link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    auto data = co_await online.link.client().read(slave, service, dp::Client::kPatientTries);
    if (data) {
        co_return std::move(*data);
    }
    // That is how a slave without inputs, or without outputs, answers.
    if (data.error().status == dp::Status::NR && service != dp::Service::GetCfg) {
        co_return Bytes();
    }
    co_return online.link.explain(data.error());
}

Task<Result<StationIdentity>> readIdentity(Online online, Address station) {
    Link& link = online.link;
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    const auto ask = [&](fdl::Function function, std::optional<Sap> sap) {
        return link.master().request({station, function, sap});
    };

    fdl::Confirmation answer;
    for (int tries = 0; tries < dp::Client::kPatientTries && answer.status == fdl::Status::NA; ++tries) {
        answer = co_await ask(fdl::Function::FdlStatus, std::nullopt);
    }
    if (answer.status == fdl::Status::NA || answer.status == fdl::Status::IV) {
        co_return link.explain({station, {}, answer.status == fdl::Status::NA ? dp::Status::NA : dp::Status::IV});
    }
    answer = co_await ask(fdl::Function::Ident, std::nullopt);
    StationIdentity result{fdl::decodeIdentity(answer.data)};

    // -1 stands for the default SAP. A station that ignores the service is not asked 64 more times.
    answer.status = fdl::Status::OK;
    for (int number = -1; number < Sap::kCount && answer.status != fdl::Status::NA; ++number) {
        const auto sap = number < 0 ? std::nullopt : std::optional(Sap(number));
        answer = co_await ask(fdl::Function::LsapStatus, sap);
        if (answer.status == fdl::Status::DS || online.stop.stop_requested()) {
            co_return link.interruption();
        }
        if (const auto status = fdl::decodeLsapStatus(answer.data)) {
            result.saps.push_back({sap, *status});
        }
    }
    co_return result;
}

QStringList linesOf(const StationIdentity& station) {
    QStringList lines;
    if (const auto& identity = station.identity) {
        const auto line = [&](const QString& pattern, const std::string& value) {
            lines << compose(pattern, QString::fromLatin1(value.data(), std::ssize(value)));
        };
        line(tr("Vendor: %1"), identity->vendor);
        line(tr("Controller: %1"), identity->controller);
        line(tr("Hardware: %1"), identity->hardware);
        line(tr("Software: %1"), identity->software);
    } else {
        lines << tr("It does not offer the Ident service, as most DP slaves do not.");
    }
    QStringList saps;
    for (const auto& [sap, status] : station.saps) {
        const QString name = sap ? toText(sap->value()) : tr("default");
        saps << (status.access == kBroadcast ? name : compose(tr("%1 (for master %2)"), name, status.access));
    }
    lines << (saps.isEmpty() ? tr("It does not tell its active SAPs.")
                             : compose(tr("Active SAPs: %1"), saps.join(", ")));
    return lines;
}

} // namespace bw::core
