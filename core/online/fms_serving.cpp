#include "core/online/fms_serving.h"

#include "core/fms/errors.h"
#include "core/fms/fields.h"
#include "core/fms/values.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using Kind = FmsNews::Kind;

class Narrator {
public:
    Narrator(const fms::Indication& indication, const Link& link, const lli::Entry& entry)
        : news_{indication}, project_(link.project()), entry_(entry), partner_(labelOf(indication.partner, project_)) {
        const bool ours = indication.kind == Kind::Read || indication.kind == Kind::Write;
        const Station* owner = project_->at(ours ? link.address().value() : indication.partner);
        const FmsObject* object = owner ? owner->fms.object(indication.variable.index) : nullptr;
        const auto [index, subindex] = indication.variable;
        variable_ = subindex == 0 ? toText(index) : compose("%1.%2", index, subindex);
        if (object && object->isUsable()) {
            news_.values = decodeValues(object->description.layout(subindex), indication.data);
            variable_ += object->description.name.empty() ? QString() : compose(" (%1)", object->description.name);
        }
        value_ = news_.values.isEmpty() ? toText(indication.data) : joinValues(news_.values);
    }

    FmsNews tell() {
        const fms::Indication& indication = news_.indication;
        if (indication.kind == Kind::Closed) {
            tellClosed(*indication.failure);
        } else if (indication.failure) {
            news_.severity = Severity::Warning;
            news_.text = compose(indication.kind == Kind::Query ? tr("We have refused %1 a description: %3")
                                                                : tr("We have refused %1 our object %2: %3"),
                                 partner_, variable_, meaningOf(std::get<fms::ServiceError>(*indication.failure)));
        } else {
            news_.text = plainText(indication);
        }
        return news_;
    }

private:
    QString plainText(const fms::Indication& indication) const {
        switch (indication.kind) {
        case Kind::Read: return compose(tr("%1 has read our object %2: %3"), partner_, variable_, value_);
        case Kind::Write: return compose(tr("%1 has written our object %2: %3"), partner_, variable_, value_);
        case Kind::Report: return compose(tr("%1 reports %2: %3"), partner_, variable_, value_);
        case Kind::Event:
            return compose(tr("%1 signals event %2, number %3: %4"), partner_, variable_, indication.number, value_);
        case Kind::Data: return compose(tr("%1 sends %2"), partner_, value_);
        case Kind::Query: {
            const QStringList services{"Status", "Identify"};
            return compose(tr("%1 has asked for %2."), partner_, services.value(indication.number, "GetOD"));
        }
        default: return compose(tr("%1 is connected."), partner_);
        }
    }

    void tellClosed(const fms::Failure& failure) {
        const auto* abort = std::get_if<lli::Abort>(&failure);
        const auto* refusal = std::get_if<fms::InitiateError>(&failure);
        if (abort && abort->layer == lli::Abort::Layer::User && abort->reason == 0) {
            news_.text = abort->local ? tr("We have closed the connection.")
                                      : compose(tr("%1 has closed the connection."), partner_);
            return;
        }
        news_.severity = Severity::Error;
        lli::Entry actual = entry_;
        actual.remoteAddress = news_.indication.partner;
        news_.text = refusal && refusal->ours
                         ? compose(tr("We have refused %1 the connection: %2"), partner_, meaningOf(*refusal))
                         : explain(failure, actual, project_).message;
    }

    FmsNews news_;
    const Project* project_;
    const lli::Entry& entry_;
    QString partner_;
    QString variable_;
    QString value_;
};

} // namespace

QString fmsCaveat() {
    return tr("FMS and FMA7 have been tried only against Buswright's own simulator, and may not work with real "
              "devices yet: some of their wire values are unconfirmed.");
}

const Station* defaultFmsStation(const Project& project, std::optional<int> cref) {
    const auto stations = project.byAddress();
    const auto found = std::ranges::find_if(stations, [&](const Station* station) {
        return station->isMaster() &&
               (cref ? station->fms.crl.find(*cref) != nullptr : !station->fms.crl.entries.empty());
    });
    return found == stations.end() ? nullptr : *found;
}

QString keyOf(Kind kind) {
    constexpr std::array kKeys{"opened", "closed", "read", "write", "query", "report", "event", "data"};
    return kKeys.at(static_cast<std::size_t>(kind));
}

FmsSnapshot snapshotOf(fms::Stack& stack) {
    FmsSnapshot snapshot{stack.crl()};
    for (const lli::Entry& entry : stack.crl().entries) {
        snapshot.states[entry.cref] = stack.stateOf(entry.cref);
    }
    for (const auto& [index, item] : stack.directory().items()) {
        snapshot.values[index] = item.value;
    }
    return snapshot;
}

Task<Result<RunningFms>> startFms(Online online, FmsListener listener) {
    Link& link = online.link;
    const Station* own = link.planned(link.address());
    if (!own || !own->isMaster() || own->fms.crl.entries.empty()) {
        co_return failure(
            compose(tr("FMS needs a project with a master at our own address, %1, that has a CRL."), link.address()));
    }
    fms::Setup setup = setupOf(*own);
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    while (link.fms() && !online.stop.stop_requested()) {
        co_await link.wait(1ms); // the one before is still saying goodbye
    }
    if (link.fms()) {
        co_return link.interruption();
    }
    link.agent().restart(std::move(setup));
    const RunningFms stack(std::make_shared<Done>(), &link.agent().fms()); // it only counts its users
    if (listener) {
        stack->onIndication([&link, &crl = stack->crl(), listener](const fms::Indication& indication) {
            listener(Narrator(indication, link, *crl.find(indication.cref)).tell());
        });
    }
    link.setFms(stack);
    co_return stack;
}

Task<> stopFms(Link& link, RunningFms stack) {
    constexpr int kMostWaits = 2000;
    co_await link.wait(1ms); // whoever calls may have been resumed from within the stack
    stack->disable({});
    for (int waits = 0; waits < kMostWaits && (!stack->isQuiet() || stack.use_count() > 1); ++waits) {
        co_await link.wait(1ms);
    }
    stack->onIndication([](const fms::Indication&) {});
    link.agent().restart({});
    stack.reset();
    co_return Done{};
}

Task<Result<Done>> serveFms(Online online, FmsListener listener, std::function<void(const FmsSnapshot&)> changed) {
    Link& link = online.link;
    auto stack = co_await startFms(online, std::move(listener));
    if (!stack) {
        co_return std::unexpected(stack.error());
    }
    std::optional<FmsSnapshot> last;
    // Offline without an obstacle is a reset, which passes.
    while (!online.stop.stop_requested() &&
           !(link.master().presence() == fdl::Master::Presence::Offline && link.master().obstacle())) {
        if (FmsSnapshot now = snapshotOf(**stack); now != last) {
            last = std::move(now);
            changed(*last);
        }
        co_await link.wait(100ms, online.stop);
    }
    const Result<Done> outcome = online.stop.stop_requested() ? Result<Done>() : link.interruption();
    auto stopping = stopFms(link, std::move(*stack));
    co_await stopping;
    co_return outcome;
}

} // namespace bw::core
