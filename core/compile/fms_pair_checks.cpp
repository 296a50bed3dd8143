// What can be wrong between the two ends of a relationship. A slave's entry is mostly given by its maker, so where
// either end could give way, the fix changes the master's.

#include "core/compile/fms_flaws.h"
#include "core/compile/fms_saps.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

using lli::Attribute;
using lli::Entry;

QString fieldText(End end, const char* key) {
    return fieldOf(entryFields(), key).get(*end.entry);
}

/// Makes `end` and `other` agree on the local SAP of `other`.
Fix sapFix(End end, End other) {
    const lli::Crl& crl = other.station->fms.crl;
    const bool isLonePoller = other.onMaster() && !end.onMaster() && isMasterSlave(other->type) && !crl.pollSap &&
                              std::ranges::count_if(crl.entries, lli::isMasterSlave, &Entry::type) == 1;
    const int wanted = end->remoteSap;
    const bool isFree = lli::isSap(wanted) && wanted != lli::kBroadcastSap && !isDpSap(*other.station, wanted) &&
                        std::ranges::count(entriesOf(*other.station), wanted, &Entry::localSap) == 0;
    // A sender may have other receivers, which it would lose.
    return (isLonePoller || end->isSender()) && isFree ? Fix::set(other, "local_sap", sapText(wanted))
                                                       : Fix::set(end, "remote_sap", sapText(other->localSap));
}

/// Checks that the remote address and SAP of `end` point at `other`.
void checkRemoteEnd(End end, End other, Flaws& flaws) {
    if (end->remoteAddress != other.station->address && end->remoteAddress != lli::kAll && !end->isSender()) {
        flaws.at(end).error(
            Rule::AddressMismatch, "remote_address",
            compose(tr("its remote address is %1, but its partner is %2."), end->remoteAddress, other.label()),
            Fix::set(end, "remote_address", other.station->address));
    }
    if (end->remoteSap != other->localSap && end->remoteSap != lli::kAll) {
        flaws.at(end).error(Rule::SapMismatch, "remote_sap",
                            compose(tr("its remote SAP is %1, but its partner, %2, has the local SAP %3."),
                                    sapText(end->remoteSap), other.label(), sapText(other->localSap)),
                            sapFix(end, other));
    }
}

/// Checks that `receiver` accepts whatever `sender` may send.
void checkDirection(End sender, End receiver, Flaws& flaws) {
    struct Limit {
        Rule rule;
        const char* sent;
        int Entry::* sentValue;
        const char* taken;
        int Entry::* takenValue;
        bool isCounter;
    };
    constexpr std::array<Limit, 4> kLimits{{
        {Rule::PduMismatch, "pdu_send", &Entry::pduSend, "pdu_receive", &Entry::pduReceive, false},
        {Rule::PduMismatch, "pdu_send_high", &Entry::pduSendHigh, "pdu_receive_high", &Entry::pduReceiveHigh, false},
        {Rule::CounterMismatch, "scc", &Entry::scc, "rcc", &Entry::rcc, true},
        {Rule::CounterMismatch, "sac", &Entry::sac, "rac", &Entry::rac, true},
    }};
    for (const Limit& limit : std::span(kLimits).first(sender->usesFdl() ? 1 : kLimits.size())) {
        const int sent = sender.entry->*limit.sentValue;
        const int taken = receiver.entry->*limit.takenValue;
        if (sent <= taken) {
            continue;
        }
        const bool mayRaise = !limit.isCounter || mayCount(receiver, limit.takenValue);
        const bool isVital = limit.sentValue == &Entry::scc || limit.sentValue == &Entry::pduSend;
        const Fix raise = mayRaise && (receiver.onMaster() ? !sender.onMaster() || taken == 0 : taken == 0 && isVital)
                              ? Fix::set(receiver, limit.taken, sent)
                              : Fix();
        const auto title = [](const char* key) { return tr(fieldOf(entryFields(), key).title); };
        flaws.at(sender).error(limit.rule, limit.sent,
                               compose(tr("its %1 of %2 is more than the %3 of %4 at %5."), title(limit.sent), sent,
                                       title(limit.taken), taken, receiver.label()),
                               raise.apply ? raise : Fix::set(sender, limit.sent, taken));
    }
    if (const lli::Services lacking = sender->client & ~receiver->server; lacking != 0 && !sender->usesFdl()) {
        const Fix serve = receiver.onMaster()
                              ? Fix::set(receiver, "server", servicesText(receiver->server | lacking, sender->user))
                              : Fix();
        flaws.at(sender).error(
            Rule::ServiceMismatch, "client",
            compose(tr("it is a client of %1, which %2 does not serve."), servicesText(lacking, sender->user),
                    receiver.label()),
            serve.apply ? serve : Fix::set(sender, "client", servicesText(sender->client & ~lacking, sender->user)));
    }
}

void checkPairing(const Pairing& pairing, Flaws& flaws) {
    const End from = pairing.from;
    const End to = pairing.to;
    const auto differ = [&](Rule rule, const char* key, bool toIsRight) {
        flaws.at(from).error(
            rule, key,
            compose(tr("%1 is %2 here, and %3 at %4. Both must have the same."), tr(fieldOf(entryFields(), key).title),
                    fieldText(from, key), fieldText(to, key), to.label()),
            toIsRight ? Fix::set(from, key, fieldText(to, key)) : Fix::set(to, key, fieldText(from, key)));
    };
    if (!pairing.exact) {
        checkRemoteEnd(from, to, flaws);
        checkRemoteEnd(to, from, flaws);
    }
    if (from->type != to->type) {
        const bool toSuitsStations = isConnectionless(to->type) || isMasterSlave(to->type) != to.onMaster();
        const bool toSuitsItself = to->rcc == 0 || mayCount(to, &Entry::rcc);
        differ(Rule::TypeMismatch, "type", toSuitsStations && toSuitsItself);
    } else if (isMasterSlave(from->type) && !from.onMaster() && !to.onMaster() &&
               from.station->isMaster() != to.station->isMaster()) {
        const End open = from.station->isMaster() ? from : to;
        flaws.at(open).error(Rule::AttributeType, "attribute",
                             tr("between a master and a slave, the master's entry is D and the slave's D or O."),
                             Fix::set(open, "attribute", "D"));
    } else if (!isConnectionless(from->type) && from.onMaster() == to.onMaster() && isMasterSlave(from->type)) {
        flaws.at(from).error(
            Rule::TypeStation, "type",
            compose(tr("%1 needs a master and a slave, and its partner, %2, is of this station's kind."),
                    nameOf(from->type), to.label()),
            from.onMaster() ? Fix::set(from, "type", "MMAC") + Fix::set(to, "type", "MMAC") : Fix());
    }
    if (from->user != to->user) {
        differ(Rule::UserMismatch, "user", true);
        return;
    }
    checkDirection(from, to, flaws);
    if (isConnectionless(from->type)) {
        return;
    }
    checkDirection(to, from, flaws);
    if (to->attribute == Attribute::Initiator && from->attribute == Attribute::Initiator) {
        flaws.at(from).error(Rule::AttributeMismatch, "attribute",
                             compose(tr("it only calls, and so does its partner, %1."), to.label()),
                             Fix::set(to, "attribute", "D"));
    }
    if (to->attribute == Attribute::Open && from->attribute == Attribute::Open && from->type == lli::Type::Mmac) {
        flaws.at(from).error(Rule::AttributeMismatch, "attribute",
                             compose(tr("it only waits for a call, and so does its partner, %1."), to.label()),
                             Fix::set(from, "attribute", "D"));
    }
    if (from->isConnection() && lli::ticksOf(from->controlIntervalMs) != lli::ticksOf(to->controlIntervalMs)) {
        differ(Rule::IntervalMismatch, "control_interval_ms", true);
    }
    if (from->profile.value_or(0) != 0 && to->profile.value_or(0) != 0 && from->profile != to->profile) {
        differ(Rule::ProfileMismatch, "profile", true);
    }
}

void reportUnpaired(const Project& project, End end, Flaws& flaws) {
    const Station* partner = project.at(end->remoteAddress);
    const bool namesOne =
        end->attribute != Attribute::Open && partner != end.station && end->remoteAddress < lli::kEveryStation;
    if (!namesOne) {
        if (end->isSender()) {
            flaws.at(end).warning(Rule::PartnerUnknown, "remote_sap",
                                  tr("no station of the project receives what it sends."));
        }
    } else if (!partner) {
        flaws.at(end).warning(
            Rule::PartnerUnknown, "remote_address",
            compose(tr("the project has no station %1, so nothing could be compared."), end->remoteAddress));
    } else if (isConnectionless(end->type)) {
        flaws.at(end).warning(Rule::PartnerUnknown, "remote_sap",
                              compose(tr("%1 sends nothing to it."), partner->label()));
    } else {
        const Entry missing = counterpartOf(end, *partner);
        const bool fits = missing.isUsable(partner->isMaster()) &&
                          std::ssize(partner->fms.crl.entries) < kMostCrlEntries &&
                          std::ranges::count(entriesOf(*partner), missing.localSap, &Entry::localSap) == 0;
        const Fix add{
            compose(tr("add the matching entry to station %1, as CREF %2"), partner->address, missing.cref),
            [missing, id = partner->id](Project& changed) { changed.find(id)->fms.crl.entries.push_back(missing); }};
        const bool sharesPollSap = isMasterSlave(missing.type) && partner->isMaster() && missing.isUsable(true);
        flaws.at(end).error(Rule::PartnerMissing, "remote_sap",
                            compose(tr("%1 has no entry for it on SAP %2."), partner->label(), sapText(end->remoteSap)),
                            fits || sharesPollSap ? add : Fix());
    }
}

/// A server with protected objects lets only one client in with each password.
void checkPasswords(const std::vector<Pairing>& pairings, Flaws& flaws) {
    std::map<std::pair<const Station*, int>, End> firstUsers;
    for (const auto& [from, to, exact] : pairings) {
        const int password = from->password.value_or(from.station->fms.settings.password);
        const auto isProtected = [](const FmsObject& object) {
            return object.description.protection.all != fms::AllRights;
        };
        if (password == 0 || !from->isConnection() || from->user != lli::User::Fms ||
            std::ranges::none_of(to.station->fms.objects, isProtected)) {
            continue;
        }
        if (const auto [first, isNew] = firstUsers.emplace(std::pair(to.station, password), from); !isNew) {
            flaws.at(from).warning(
                Rule::PasswordDoubled, "password",
                compose(tr("%1 shows station %2 the same password, so only one of the two can be open."),
                        first->second.label(), to.station->address));
        }
    }
}

} // namespace

void checkPairings(const Project& project, const std::vector<Pairing>& pairings, Flaws& flaws) {
    std::set<End> paired;
    for (const Pairing& pairing : pairings) {
        checkPairing(pairing, flaws);
        paired.insert({pairing.from, pairing.to});
    }
    for (const Station* station : project.byAddress()) {
        for (const Entry& entry : station->fms.crl.entries) {
            if (!paired.contains({station, &entry})) {
                reportUnpaired(project, {station, &entry}, flaws);
            }
        }
    }
    checkPasswords(pairings, flaws);
}

} // namespace bw::core
