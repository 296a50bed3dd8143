#include "protocol/fms/stack.h"

#include "protocol/fdl/master.h"
#include "protocol/fdl/slave.h"
#include "protocol/lli/clock.h"

#include <algorithm>

namespace bw::fms {

using Phase = lli::Connection::Phase;

Stack::Stack(fdl::Responder& responder, fdl::Master* master, Setup setup) : responder_(responder), master_(master) {
    restart(std::move(setup));
}

Stack::Stack(fdl::Master& master, Setup setup) : Stack(master.responder(), &master, std::move(setup)) {
    clock_ = lli::everyTick(master, master.parameters().rate, [this] { tick(); });
}

Stack::Stack(fdl::Slave& slave, BaudRate rate, Setup setup) : Stack(slave.responder(), nullptr, std::move(setup)) {
    clock_ = lli::everyTick(slave, rate, [this] { tick(); });
}

void Stack::restart(Setup setup) {
    disable();
    vfd_.settings = setup.settings;
    vfd_.identity = std::move(setup.identity);
    vfd_.wire = setup.wire;
    std::map<int, std::vector<Directory::Item>> byVfd{{0, {}}};
    for (Directory::Item& item : setup.objects) {
        byVfd[setup.crl.vfdPointers ? item.object.vfd : 0].push_back(std::move(item));
    }
    vfd_.directories.clear();
    for (auto& [vfd, items] : byVfd) {
        vfd_.directories.emplace(vfd, std::move(items));
    }
    enable(std::move(setup.crl));
}

void Stack::enable(lli::Crl crl) {
    disable(); // whoever waits for one of the old relationships is let go first
    relationships_.clear();
    fdlUsers_.clear();
    crl_ = std::move(crl);
    vfd_.hasPointers = crl_.vfdPointers;
    layer_.emplace(responder_, master_, crl_.setupTimeMs, vfd_.wire,
                   [this](const lli::Fault& fault) { onFault_(fault); });
    for (const lli::Entry& entry : crl_.entries) {
        if (crl_.find(entry.cref) != &entry || (crl_.management() && crl_.management()->localSap == entry.localSap)) {
            continue;
        }
        if (entry.usesFdl()) {
            fdlUsers_.try_emplace(entry.cref, entry, *layer_, vfd_);
        } else if (entry.user == lli::User::Fms) {
            relationships_.try_emplace(entry.cref, entry, *layer_, vfd_);
        }
    }
    vfd_.disabled = false;
    lastInitiated_ = ticksToInitiate_ = 0;
}

Directory& Stack::directory(int index) {
    const auto owner =
        std::ranges::find_if(vfd_.directories, [=](const auto& vfd) { return vfd.second.find(index) != nullptr; });
    return owner == vfd_.directories.end() ? vfd_.directories.at(0) : owner->second;
}

void Stack::tick() {
    layer_->tick();
    for (auto& [cref, relationship] : relationships_) {
        relationship.tick();
    }
    for (auto& [cref, user] : fdlUsers_) {
        user.tick();
    }
    if (vfd_.settings.autoInitiateMs > 0 && !vfd_.disabled && !waitsForRing()) {
        --ticksToInitiate_;
        if (ticksToInitiate_ <= 0) {
            initiateNext();
        }
    }
}

void Stack::initiateNext() {
    const auto nextAfter = [this](int cref) {
        return std::find_if(relationships_.upper_bound(cref), relationships_.end(), [&](const auto& item) {
            const lli::Connection* connection = item.second.connection();
            return connection && connection->calls() && connection->phase() == Phase::Closed &&
                   !layer_->isSapBusy(*connection);
        });
    };
    if (const auto next = nextAfter(lastInitiated_); next != relationships_.end()) {
        lastInitiated_ = next->first;
        static_cast<void>(next->second.initiate()); // the listener hears how it ends
    }
    const bool roundIsOver = nextAfter(lastInitiated_) == relationships_.end();
    lastInitiated_ = roundIsOver ? 0 : lastInitiated_;
    ticksToInitiate_ = lli::ticksOf(roundIsOver ? vfd_.settings.autoInitiateMs : vfd_.settings.autoInitiateGapMs);
}

bool Stack::waitsForRing() const {
    return vfd_.settings.waitForRing && master_ && master_->presence() != fdl::Master::Presence::InRing;
}

template <class User>
Outcome<User*> Stack::find(std::map<int, User>& users, int cref) {
    const auto found = users.find(cref);
    if (found == users.end()) {
        return std::unexpected(crl_.find(cref) ? Refusal::UnknownService : Refusal::NoSuchCref);
    }
    if (vfd_.disabled || waitsForRing()) {
        return std::unexpected(vfd_.disabled ? Refusal::NotRunning : Refusal::NotInRing);
    }
    return &found->second;
}

Outcome<Relationship*> Stack::relationship(int cref) {
    return find(relationships_, cref);
}

Outcome<FdlUser*> Stack::fdlUser(int cref) {
    return find(fdlUsers_, cref);
}

Stack::State Stack::stateOf(int cref) const {
    if (const auto user = fdlUsers_.find(cref); user != fdlUsers_.end()) {
        return {Phase::Open, {.scc = user->second.isBusy() ? 1 : 0}};
    }
    const lli::Connection* found = connection(cref);
    if (!found) {
        return {relationships_.contains(cref) ? Phase::Open : Phase::Closed};
    }
    const bool open = found->phase() == Phase::Open;
    return {found->phase(), found->counters(), open ? std::optional(found->partner().address) : std::nullopt};
}

const lli::Connection* Stack::connection(int cref) const {
    const auto found = relationships_.find(cref);
    return found == relationships_.end() ? nullptr : found->second.connection();
}

void Stack::abort(int cref) {
    if (const auto found = relationships_.find(cref); found != relationships_.end()) {
        found->second.abort();
    } else if (const auto user = fdlUsers_.find(cref); user != fdlUsers_.end()) {
        user->second.abort();
    }
}

void Stack::disable(const lli::Abort& abort) {
    vfd_.disabled = true;
    for (auto& [cref, relationship] : relationships_) {
        relationship.abort(abort);
    }
    for (auto& [cref, user] : fdlUsers_) {
        user.abort();
    }
}

bool Stack::isQuiet() const {
    return std::ranges::all_of(relationships_, [](const auto& item) {
        return !item.second.connection() || item.second.connection()->phase() == Phase::Closed;
    });
}

} // namespace bw::fms
