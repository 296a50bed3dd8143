#include "core/compile/fms_pairing.h"

#include "core/base/text.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

bool reaches(End from, End to) {
    return from->remoteSap == to->localSap && to->admits(from.station->address, from->localSap) &&
           (from->isSender() || from->remoteAddress == to.station->address);
}

/// How well two entries' addresses and SAPs match; 0 if too little to think that they were meant for each other.
int likeness(End one, End other) {
    const auto count = [](std::initializer_list<bool> facts) {
        return static_cast<int>(std::ranges::count(facts, true));
    };
    const int addresses = count({one->remoteAddress == other.station->address,
                                 other->remoteAddress == one.station->address || other->remoteAddress == lli::kAll});
    const int saps =
        count({one->remoteSap == other->localSap, other->remoteSap == one->localSap || other->remoteSap == lli::kAll});
    const bool ofAKind = one->user == other->user;
    const bool namesSap = one->remoteSap == other->localSap || other->remoteSap == one->localSap; // "all" is no sign
    const bool plausible = (addresses == 2 && (namesSap || ofAKind)) || (addresses == 1 && saps == 2 && ofAKind);
    return plausible ? 4 * (addresses + saps) + count({ofAKind, one->type == other->type}) : 0;
}

class Matcher {
public:
    explicit Matcher(const Project& project) {
        for (const Station& station : project.stations) {
            for (const lli::Entry* entry : entriesOf(station)) {
                const End end{&station, entry};
                if (isConnectionless(entry->type)) {
                    (entry->isSender() ? senders_ : receivers_).push_back(end);
                } else {
                    ends_.push_back(end);
                    byStation_[station.address].push_back(end);
                    byPartner_[entry->remoteAddress].push_back(end);
                }
            }
        }
    }

    std::vector<Pairing> run() {
        std::ranges::for_each(ends_, [this](End end) { pairExactly(end); });
        pairNearly();
        std::ranges::for_each(ends_, [this](End end) { pairOpenEnds(end); });
        std::ranges::for_each(receivers_, [this](End end) { pairReceiver(end); });
        return std::move(pairings_);
    }

private:
    static bool isOpen(End end) { return end->attribute == lli::Attribute::Open; }
    bool isFree(End end) const { return isOpen(end) || !paired_.contains(end); }
    bool seeks(End end) const { return !isOpen(end) && !paired_.contains(end); }

    void add(End one, End other, bool exact) {
        const bool turned = !one->calls(one.onMaster()) && other->calls(other.onMaster());
        pairings_.push_back({turned ? other : one, turned ? one : other, exact});
        paired_.insert({one, other});
    }

    /// As the partner's LLI would choose: an entry that names us comes before one that is open to all.
    void pairExactly(End end) {
        std::optional<End> best;
        for (const End other : byStation_[end->remoteAddress]) {
            if (other.station != end.station && isFree(other) && reaches(end, other) && (!best || isOpen(*best))) {
                best = other;
            }
        }
        if (best && seeks(end)) {
            add(end, *best, true);
        }
    }

    void pairNearly() {
        std::multimap<int, std::pair<End, End>, std::greater<>> candidates;
        for (const End end : ends_) {
            if (!seeks(end)) {
                continue;
            }
            for (const auto* others : {&byStation_[end->remoteAddress], &byPartner_[end.station->address]}) {
                for (const End other : *others) {
                    if (const int score = other.station == end.station ? 0 : likeness(end, other);
                        score > 0 && isFree(other)) {
                        candidates.emplace(score, std::pair(end, other));
                    }
                }
            }
        }
        for (const auto& [score, ends] : candidates) {
            if (seeks(ends.first) && isFree(ends.second)) {
                add(ends.first, ends.second, false);
            }
        }
    }

    /// Pairs two open entries that each wait for the other to call.
    void pairOpenEnds(End end) {
        for (const End other : byStation_[end->remoteAddress]) {
            if (isOpen(end) && isOpen(other) && !paired_.contains(end) && !paired_.contains(other) &&
                other.station != end.station && other->remoteAddress == end.station->address &&
                likeness(end, other) > 0) {
                add(end, other, false);
            }
        }
    }

    void pairReceiver(End receiver) {
        std::optional<End> meant;
        for (const End sender : senders_) {
            if (sender.station == receiver.station) {
                continue;
            }
            if (reaches(sender, receiver)) {
                add(sender, receiver, true);
            } else if (sender->type == receiver->type && receiver->remoteAddress == sender.station->address &&
                       (sender->remoteSap == receiver->localSap || sender->localSap == receiver->remoteSap)) {
                meant = sender;
            }
        }
        if (meant && !paired_.contains(receiver)) {
            add(*meant, receiver, false);
        }
    }

    std::vector<End> ends_;
    std::vector<End> senders_;
    std::vector<End> receivers_;
    std::map<int, std::vector<End>> byStation_;
    std::map<int, std::vector<End>> byPartner_;
    std::set<End> paired_;
    std::vector<Pairing> pairings_;
};

} // namespace

QString End::label() const {
    return compose(tr("station %1 (%2), CREF %3"), station->address, station->title(), entry->cref);
}

std::vector<Pairing> pairingsOf(const Project& project) {
    return Matcher(project).run();
}

lli::Type usualTypeFor(const Station& one, const Station& other) {
    return one.isMaster() && other.isMaster() ? lli::Type::Mmac : lli::Type::Msac;
}

lli::Entry counterpartOf(End end, const Station& partner) {
    return {.cref = partner.fms.freeCref(),
            .type = end->type,
            .user = end->user,
            .attribute = partner.isMaster() && end->polls(end.station->isMaster()) ? lli::Attribute::Open
                                                                                   : lli::Attribute::Defined,
            .localSap = end->remoteSap,
            .remoteAddress = end.station->address,
            .remoteSap = end->localSap,
            .scc = end->rcc,
            .rcc = end->scc,
            .sac = end->rac,
            .rac = end->sac,
            .controlIntervalMs = end->controlIntervalMs,
            .pduSendHigh = end->pduReceiveHigh,
            .pduSend = end->pduReceive,
            .pduReceiveHigh = end->pduSendHigh,
            .pduReceive = end->pduSend,
            .client = end->server,
            .server = end->client};
}

} // namespace bw::core
