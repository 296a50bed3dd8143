#include "core/dp/slave_readings.h"

#include "core/base/text.h"
#include "core/dp/slave_access.h"
#include "core/explain/diagnosis.h"
#include "core/monitor/observer.h"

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
    BW_CO_TRY(co_await link.enter(online.stop));
    const auto diagnosis = co_await dpClient(link).slaveDiag(slave, dp::Client::kPatientTries);
    if (!diagnosis) {
        co_return failureOf(online, diagnosis.error());
    }
    const auto actualCfg = co_await cfgIfRefused(link, slave, *diagnosis);
    const Station* planned = online.planned(slave);
    Project names{.stations = planned ? std::vector{*planned} : std::vector<Station>()};
    if (!diagnosis->extended.empty() && !(planned && planned->gsd && planned->ident() == diagnosis->ident)) {
        const GsdHandle file = co_await Observer::of(link).fileFor(diagnosis->ident);
        lendTexts(names, slave.value(), diagnosis->ident, [&](int) { return GsdHandle(file); });
    }
    co_return DiagnosisReport{*diagnosis,
                              explainDiagnosis(slave.value(), *diagnosis, names.at(slave.value()), actualCfg)};
}

Task<Result<Bytes>> readData(Online online, Address slave, dp::Service service) {
    BW_CO_TRY(co_await online.link.enter(online.stop));
    auto data = co_await dpClient(online.link).read(slave, service, dp::Client::kPatientTries);
    if (data) {
        co_return std::move(*data);
    }
    // That is how a slave without inputs, or without outputs, answers.
    if (data.error().status == dp::Status::NR && service != dp::Service::GetCfg) {
        co_return Bytes();
    }
    co_return failureOf(online, data.error());
}

} // namespace bw::core
