#include "core/session/station_identity.h"

namespace bw::core {

Task<Result<StationIdentity>> readIdentity(Online online, Address station) {
    Link& link = online.link;
    BW_CO_TRY(co_await link.enter(online.stop));
    const auto request = [&](fdl::Function function, std::optional<Sap> sap) {
        return link.master().request({station, function, sap});
    };

    constexpr int kTries = 3; // a slave that is searching for the rate misses its first requests
    fdl::Confirmation answer;
    for (int tries = 0; tries < kTries && answer.status == fdl::Status::NA; ++tries) {
        answer = co_await request(fdl::Function::FdlStatus, std::nullopt);
    }
    if (answer.status == fdl::Status::NA || answer.status == fdl::Status::IV) {
        co_return online.unanswered(station, answer.status);
    }
    answer = co_await request(fdl::Function::Ident, std::nullopt);
    StationIdentity result{fdl::decodeIdentity(answer.data)};

    // -1 stands for the default SAP. A station that ignores the service is not asked 64 more times.
    answer.status = fdl::Status::OK;
    for (int number = -1; number < Sap::kCount && answer.status != fdl::Status::NA; ++number) {
        const auto sap = number < 0 ? std::nullopt : std::optional(Sap(number));
        answer = co_await request(fdl::Function::LsapStatus, sap);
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
