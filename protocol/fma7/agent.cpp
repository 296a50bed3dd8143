#include "protocol/fma7/agent.h"

#include "protocol/fma7/characteristics.h"
#include "protocol/lli/clock.h"

#include <algorithm>

namespace bw::fma7 {
namespace {

using Phase = lli::Connection::Phase;

constexpr int kRequesterPatienceMs = 10'000;

Checked<Answer> answerOf(const Checked<>& done) {
    return done ? Checked<Answer>() : std::unexpected(done.error());
}

Checked<Answer> answerOf(const Checked<Bytes>& data) {
    return data ? Checked<Answer>(Answer{*data}) : std::unexpected(data.error());
}

/// By which service of layer 2 a master sends on an entry.
fdl::Service serviceOf(const lli::Entry& entry) {
    if (isConnectionless(entry.type)) {
        return fdl::Service::Sdn;
    }
    return isMasterSlave(entry.type) ? fdl::Service::Csrd : fdl::Service::Sda;
}

} // namespace

Agent::Agent(fdl::Master& master, fms::Setup setup)
    : responder_(master.responder()),
      master_(&master),
      setup_(std::move(setup)),
      variables_(master),
      crl_(*this, true),
      stack_(master, setup_),
      clock_(lli::everyTick(master, master.parameters().rate, [this] { tick(); })) {
    start();
}

Agent::Agent(fdl::Slave& slave, BaudRate rate, fms::Setup setup)
    : responder_(slave.responder()),
      setup_(std::move(setup)),
      variables_(slave, rate),
      crl_(*this, false),
      stack_(slave, rate, setup_),
      clock_(lli::everyTick(slave, rate, [this] { tick(); })) {
    start();
}

void Agent::start() {
    crl_.preset(setup_.crl, setup_.wire);
    activateManagement(setup_.crl);
}

void Agent::restart(fms::Setup setup) {
    setup_ = std::move(setup);
    management_.reset();
    stack_.restart(setup_);
    start();
}

void Agent::setWire(const lli::Wire& wire) {
    if (wire != setup_.wire) {
        setup_.wire = wire;
        restart(setup_);
    }
}

void Agent::activateManagement(const lli::Crl& crl) {
    const lli::Entry* entry = crl.management();
    if (entry && !management_) {
        management_.emplace(
            responder_, master_, *entry, crl.setupTimeMs,
            [this](const Request& request) { return serve(request, Origin::Remote); }, setup_.wire);
    }
}

void Agent::onEvent(const std::function<void(const Event&)>& listener) {
    stack_.onFault(listener);
    if (master_) {
        master_->onEvent(listener);
    }
}

void Agent::tick() {
    if (management_) {
        management_->tick();
    }
    if (const auto caller = caller_.lock()) {
        caller->tick();
    }
}

Checked<Answer> Agent::serve(const Request& request, Origin origin) {
    constexpr int kAroundEntry = 4; // the octets of a PDU that are not the entry
    const auto variable = static_cast<Variable>(request.subject);
    const int room = origin == Origin::Remote ? management_->lli().entry().pduSend : std::numeric_limits<int>::max();
    switch (request.service) {
    case Service::ReadCrl: return answerOf(crl_.read(request.subject, room - kAroundEntry));
    case Service::InitiateLoad: return answerOf(crl_.initiateLoad());
    case Service::Load: return answerOf(crl_.load(request.data, origin));
    case Service::TerminateLoad: return answerOf(crl_.terminateLoad());
    case Service::SetValue: return answerOf(variables_.set(variable, request.data, origin));
    case Service::ReadValue: return answerOf(variables_.read(variable));
    case Service::LsapStatus: return lsapStatus(request.subject);
    case Service::Ident: break;
    }
    return ident(static_cast<Instance>(request.subject));
}

Checked<Answer> Agent::lsapStatus(int sap) const {
    if (!lli::isSap(sap)) {
        return refuse(Fault::IllegalParameter);
    }
    // Layer 2 knows only the services that a SAP answers. Sending needs no activation here, so those services come from
    // the CRL.
    fdl::LsapStatus status = responder_.statusOf(lli::sapOf(sap)).value_or(fdl::LsapStatus());
    for (const lli::Entry& entry : stack_.crl().entries) {
        if (entry.isMastersEnd(master_ != nullptr) && entry.localSap == sap &&
            (!isConnectionless(entry.type) || entry.isSender())) {
            fdl::Role& role =
                status.roles.at(std::ranges::find(fdl::kServices, serviceOf(entry)) - fdl::kServices.begin());
            role = role == fdl::Role::Off || role == fdl::Role::Initiator ? fdl::Role::Initiator : fdl::Role::Both;
        }
    }
    if (status == fdl::LsapStatus()) {
        return refuse(Fault::NonExistent);
    }
    return Answer{encode(status)};
}

Checked<Answer> Agent::ident(Instance instance) const {
    constexpr std::size_t kLongestText = 34; // four of them, and the characteristics, within 200 octets
    if (instance > Instance::Station) {
        return refuse(Fault::IllegalParameter);
    }
    Answer answer{.identity = responder_.identity()};
    fdl::Identity& who = answer.identity;
    if (instance == Instance::Station) {
        answer.data = pack(Characteristics::ours(master_ != nullptr));
    } else if (instance != Instance::Fdl) { // FMA7, FMS and LLI identify as Buswright, whichever device is simulated.
        who.vendor = "Buswright";
        who.software = BUSWRIGHT_VERSION;
    }
    for (std::string* text : {&who.vendor, &who.controller, &who.hardware, &who.software}) {
        *text = text->substr(0, kLongestText);
    }
    return answer;
}

Task<std::optional<std::vector<fdl::LiveStation>>> Agent::liveList(std::stop_token stop, fdl::Progress progress) {
    if (!master_) {
        co_return std::nullopt;
    }
    auto reading = fdl::readLiveList(*master_, std::move(stop), std::move(progress));
    co_return co_await reading;
}

Task<> Agent::reset() {
    using Presence = fdl::Master::Presence;
    const bool wasOnBus = master_ && master_->presence() != Presence::Offline;
    disable();
    if (management_) {
        management_->abort();
    }
    // Layer 2 is not left in the middle of a message cycle, and the aborts get a second to go out.
    constexpr int kMostWaits = 1000;
    for (int waits = 0; wasOnBus && master_->presence() != Presence::Offline; ++waits) {
        auto nap = master_->sleep(toBitTime(std::chrono::milliseconds(1), master_->parameters().rate));
        co_await nap;
        if (waits >= kMostWaits || (stack_.isQuiet() && !isManagementOpen())) {
            master_->leave();
        }
    }
    variables_.reset();
    restart(setup_);
    if (wasOnBus) {
        master_->join();
    }
}

std::shared_ptr<Connection> Agent::call(const lli::Entry& entry) {
    if (!caller_.expired()) {
        return nullptr;
    }
    auto caller = std::make_shared<Connection>(
        responder_, master_, entry, kRequesterPatienceMs, [](const Request&) { return refuse(Fault::Unreachable); },
        setup_.wire);
    caller_ = caller;
    return caller;
}

std::optional<lli::Entry> Agent::entryFor(Address station, lli::Type type) const {
    // The search goes downwards from below DP's SAPs, because CRLs seldom use high SAPs. The choice is the same each
    // time, so that a responder that has missed our abort still takes our next call.
    constexpr int kHighestTried = 47;
    const lli::Crl& crl = crl_.crl();
    std::optional<int> sap = isMasterSlave(type) ? crl.pollSap : std::nullopt;
    for (int tried = kHighestTried; !sap && tried > lli::kManagementSap; --tried) {
        if (std::ranges::count(crl.entries, tried, &lli::Entry::localSap) == 0 && !responder_.statusOf(Sap(tried))) {
            sap = tried;
        }
    }
    if (!sap) {
        return std::nullopt;
    }
    const auto last = std::ranges::max_element(crl.entries, {}, &lli::Entry::cref);
    return lli::Entry{.cref = std::max(last == crl.entries.end() ? 0 : last->cref, lli::kManagementCref) + 1,
                      .type = type,
                      .user = lli::User::Fma7,
                      .localSap = *sap,
                      .remoteAddress = station.value(),
                      .remoteSap = lli::kManagementSap,
                      .scc = 1,
                      .client = lli::kManagementServices,
                      .jobTimerMs = kRequesterPatienceMs};
}

void Agent::disable() {
    stack_.disable();
    if (const auto caller = caller_.lock()) {
        caller->abort(abortFor(Reason::LoadingCrl));
    }
}

void Agent::enable(const lli::Crl& crl) {
    if (management_ && !isManagementOpen() && (!crl.management() || *crl.management() != management_->lli().entry())) {
        management_.reset();
    }
    stack_.enable(crl);
    activateManagement(crl);
}

bool Agent::isManagementOpen() const {
    return management_ && management_->lli().phase() != Phase::Closed;
}

Dynamic Agent::dynamicOf(const lli::Entry& entry) const {
    const bool isManagement = management_ && entry.cref == lli::kManagementCref;
    const lli::Connection* connection = isManagement ? &management_->lli() : stack_.connection(entry.cref);
    return Dynamic::of(entry, connection && connection->entry() == entry ? connection : nullptr,
                       entry.isMastersEnd(master_ != nullptr));
}

} // namespace bw::fma7
