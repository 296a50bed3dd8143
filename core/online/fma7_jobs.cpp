#include "core/online/fma7_jobs.h"

#include "core/base/text.h"
#include "core/online/manager.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

using fma7::Service;
using fma7::Variable;

fma7::Request about(Service service, auto subject) {
    return {service, static_cast<int>(subject)};
}

bool isRefusal(const fma7::Outcome& outcome, fma7::Fault fault) {
    const auto* error = outcome ? nullptr : std::get_if<fma7::Error>(&outcome.error());
    return error && error->fault == fault;
}

/// The requests for all of these parts but the CRL.
std::vector<fma7::Request> requestsFor(int parts) {
    std::vector<fma7::Request> requests;
    for (const fma7::Instance instance : fma7::kInstances) {
        if ((parts & StationReport::Identities) != 0) {
            requests.push_back(about(Service::Ident, instance));
        }
    }
    for (const fma7::VariableInfo& info : fma7::variableTable()) {
        if ((parts & StationReport::Variables) != 0) {
            requests.push_back(about(Service::ReadValue, info.variable));
        }
    }
    for (int sap = 0; sap <= lli::kNil; ++sap) {
        if ((parts & StationReport::Saps) != 0 && lli::isSap(sap)) {
            requests.push_back(about(Service::LsapStatus, sap));
        }
    }
    return requests;
}

Task<Result<StationReport>> survey(Manager& manager, int parts) {
    StationReport report{manager.isMaster()};
    for (const fma7::Request& request : requestsFor(parts)) {
        const auto answer = co_await manager.wish(request);
        if (!answer) {
            co_return std::unexpected(answer.error());
        }
        if (!*answer) {
            continue;
        }
        if (request.service == Service::Ident) {
            report.identities[static_cast<fma7::Instance>(request.subject)] = **answer;
        } else if (request.service == Service::ReadValue) {
            report.values[static_cast<Variable>(request.subject)] = (*answer)->data;
        } else if (const auto status = fdl::decodeLsapStatus((*answer)->data)) {
            report.saps[request.subject] = *status;
        }
    }
    if ((parts & StationReport::Crl) != 0) {
        report.crl = co_await readCrl(manager);
    }
    co_return report;
}

Task<Result<Bytes>> valueOf(Manager& manager, Variable variable) {
    auto reading = manager.need(about(Service::ReadValue, variable));
    const auto answer = co_await reading;
    co_return answer ? Result<Bytes>(answer->data) : std::unexpected(answer.error());
}

Task<Result<Bytes>> set(Manager& manager, Variable variable, Bytes value) {
    const fma7::Request request{Service::SetValue, static_cast<int>(variable), value};
    const auto done = co_await manager.need(request);
    if (!done) {
        co_return std::unexpected(done.error());
    }
    if (variable == Variable::InRingDesired) {
        co_return value; // a master that has left the ring can answer no more
    }
    co_return co_await valueOf(manager, variable);
}

Task<Result<fdl::LsapStatus>> statusOf(Manager& manager, int sap) {
    auto reading = manager.need(about(Service::LsapStatus, sap));
    const auto answer = co_await reading;
    if (!answer) {
        co_return std::unexpected(answer.error());
    }
    const auto status = fdl::decodeLsapStatus(answer->data);
    co_return status ? Result<fdl::LsapStatus>(*status) : manager.malformed(tr("an LSAP status"), answer->data);
}

Task<Result<Done>> reset(Manager& manager) {
    co_await manager.online().link.agent().reset();
    co_return Done{};
}

QString riskOf(Variable variable, const Bytes& value, bool local) {
    if ((variable == Variable::InRingDesired || variable == Variable::Transmitter) && value.front() == 0) {
        return local
                   ? tr("We then leave the token ring.")
                   : tr("It then leaves the token ring, stops polling its slaves, and cannot be managed any more until "
                        "it is restarted.");
    }
    return parameterOf(variable, {}) ? tr("A bus parameter that differs from the other stations' can stop the bus.")
                                     : "";
}

} // namespace

Task<Result<StoredCrl>> readCrl(Manager& manager) {
    constexpr int kWidestGap = 64; // a CRL has none by the standard, but one that was never loaded may
    fma7::Request request = about(Service::ReadCrl, 0);
    fma7::Outcome answer = co_await manager.ask(request);
    if (!answer) {
        co_return isRefusal(answer, fma7::Fault::NoCrl) ? Result<StoredCrl>()
                                                        : manager.explained(answer.error(), request);
    }
    const auto header = fma7::unpackHeader(answer->data);
    if (!header) {
        co_return manager.malformed(tr("a CRL header"), answer->data);
    }
    if (header->entries > fma7::kMostEntries) {
        co_return failure(compose(tr("%1 has %2 CRL entries, and Buswright's limit is %3."), manager.label(),
                                  header->entries, fma7::kMostEntries));
    }
    StoredCrl stored{header->crl, {}, header->entries};
    for (int missing = 0; !stored.isWhole() && missing < kWidestGap;) {
        if (manager.online().stop.stop_requested()) {
            co_return failure(tr("Stopped."), Error::Kind::Cancelled);
        }
        ++request.subject;
        answer = co_await manager.ask(request);
        if (isRefusal(answer, fma7::Fault::NoEntry) || isRefusal(answer, fma7::Fault::NonExistent)) {
            ++missing;
            continue;
        }
        if (!answer) {
            co_return manager.explained(answer.error(), request);
        }
        const auto full = unpackEntry(answer->data, stored.crl.symbolLength);
        if (!full || full->entry.cref != request.subject) {
            co_return manager.malformed(compose(tr("an entry for CREF %1"), request.subject), answer->data);
        }
        missing = 0;
        stored.crl.entries.push_back(full->entry);
        if (full->dynamic) {
            stored.dynamic[request.subject] = *full->dynamic;
        }
    }
    co_return stored;
}

Task<Result<StationReport>> readStation(Online online, Address station, int parts) {
    return Manager::run<StationReport>(std::move(online), station,
                                       [=](Manager& manager) { return survey(manager, parts); });
}

Task<Result<Bytes>> readVariable(Online online, Address station, Variable variable) {
    Link& link = online.link;
    if (station == link.address() && variable >= Variable::Trr && variable <= Variable::Gapl) {
        const auto entered = co_await link.enter(online.stop);
        if (!entered) {
            co_return std::unexpected(entered.error());
        }
        auto sweep = link.agent().liveList(online.stop); // by its end, all three are known
        co_await sweep;
    }
    const Manager::Job<Bytes> job = [variable](Manager& manager) { return valueOf(manager, variable); };
    co_return co_await Manager::run<Bytes>(online, station, job);
}

Task<Result<fdl::LsapStatus>> readSap(Online online, Address station, int sap) {
    return Manager::run<fdl::LsapStatus>(std::move(online), station,
                                         [=](Manager& manager) { return statusOf(manager, sap); });
}

Result<Change<Bytes>> setVariable(Address station, Variable variable, const QString& text,
                                  const Connection& connection) {
    const bool local = station == connection.address;
    const auto value = encodeValue(variable, text);
    if (!value) {
        return std::unexpected(value.error());
    }
    if (!fma7::infoOf(variable)->maySet(local ? fma7::Origin::Local : fma7::Origin::Remote)) {
        return failure(
            compose(tr("FMA7 does not let %1 be set over the bus. Set it at the station."), nameOf(variable)));
    }
    const QString effect = compose(tr("%1 will have %2 set to %3. %4"),
                                   local ? tr("Our own station") : labelOf(station.value(), connection.plan()),
                                   nameOf(variable), valueText(variable, *value), riskOf(variable, *value, local));
    return Change<Bytes>{effect.trimmed(), [=](const Online& online) {
                             return Manager::run<Bytes>(
                                 online, station, [=](Manager& manager) { return set(manager, variable, *value); });
                         }};
}

Change<Done> resetOwnStation() {
    return {tr("Our own station will close its connections, leave the token ring, and start anew with the values that "
               "it was connected with."),
            [](const Online& online) { return Manager::run<Done>(online, online.link.address(), reset); }};
}

Task<Result<Done>> adoptOwnSetup(Online online) {
    Link& link = online.link;
    if (const Station* own = link.planned(link.address()); own && own->isMaster()) {
        link.agent().restart(setupOf(*own));
    }
    co_return Done{};
}

} // namespace bw::core
