#include "protocol/lli/crl.h"

#include <algorithm>

namespace bw::lli {

bool Entry::calls(bool onMaster) const {
    return onMaster && (isConnectionless(type) ? isSender() : attribute != Attribute::Open);
}

bool Entry::admits(int address, int sap) const {
    return (remoteAddress == address || remoteAddress == kAll) && (remoteSap == sap || remoteSap == kAll);
}

bool Entry::isUsable(bool onMaster) const {
    const auto within = [](int most, std::initializer_list<int> values) {
        return std::min(values) >= 0 && std::max(values) <= most;
    };
    const bool namesPartner =
        isSap(remoteSap) && within(isSender() ? kEveryStation : kEveryStation - 1, {remoteAddress});
    const bool suitsStation = onMaster || isMasterSlave(type) || (isConnectionless(type) && !isSender());
    return isSap(localSap) && (namesPartner || !calls(onMaster)) && suitsStation &&
           (!usesFdl() || type == Type::Mmac) && within(255, {scc, rcc, sac, rac, multiplier}) &&
           within(kLongestPdu, {pduSend, pduSendHigh, pduReceive, pduReceiveHigh});
}

bool Entry::mayShareSapWith(const Entry& other, bool onMaster) const {
    const bool bothPoll = polls(onMaster) && other.polls(onMaster);
    const bool bothCall = attribute == Attribute::Initiator && other.attribute == Attribute::Initiator;
    const bool bothListen = isConnectionless(type) && type == other.type && !other.isSender() &&
                            (remoteAddress != other.remoteAddress || remoteSap != other.remoteSap);
    return bothPoll || bothCall || bothListen || (isSender() && other.isSender());
}

const Entry* Crl::management() const {
    const Entry* first = find(kManagementCref);
    return first && first->user == User::Fma7 ? first : nullptr;
}

const Entry* Crl::find(int cref) const {
    const auto found = std::ranges::find(entries, cref, &Entry::cref);
    return found == entries.end() ? nullptr : &*found;
}

std::optional<int> Crl::pollListSap() const {
    const auto polled = std::ranges::find_if(entries, [](const Entry& entry) { return entry.polls(true); });
    return pollSap || polled == entries.end() ? pollSap : polled->localSap;
}

Entry managementEntry(bool onMaster) {
    return {.cref = kManagementCref,
            .type = onMaster ? Type::Mmac : Type::Msac,
            .user = User::Fma7,
            .attribute = Attribute::Open,
            .localSap = kManagementSap,
            .remoteAddress = kAll,
            .remoteSap = kAll,
            .rcc = 1,
            .server = kManagementServices};
}

} // namespace bw::lli
