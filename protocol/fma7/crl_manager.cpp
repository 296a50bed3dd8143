// The numbers are those of the transitions in EN 50170-7-2, 4.5.1.4 and 4.5.1.5. The loader's transition 18 is left
// out: it handles a load that starts during a read, and here a read ends within its call.

#include "protocol/fma7/crl_manager.h"

#include "protocol/fms/object.h"

#include <algorithm>

namespace bw::fma7 {

using lli::Entry;
using lli::kManagementCref;
using lli::User;

void CrlManager::preset(const lli::Crl& crl, const lli::Wire& wire) {
    wire_ = wire;
    loading_ = false;
    crl_ = crl;
    crl_.pollSap = onMaster_ ? crl.pollListSap() : crl.pollSap;
    known_.clear();
    jobTimers_.clear();
    for (const Entry& entry : crl.entries) {
        known_.emplace(entry.cref, entry.user);
        jobTimers_.emplace(entry.cref, entry.jobTimerMs);
    }
    announced_ = static_cast<int>(known_.size());
}

Checked<Bytes> CrlManager::read(int cref, int room) {
    trail_.clear();
    if (loading_) {
        take(6);
        return refuse(Fault::StateConflict);
    }
    if (known_.contains(cref) && known_.at(cref) == User::Fma7) {
        take(7);
    } else {
        take(1);
        if (cref == 0 ? known_.empty() : !known_.contains(cref)) {
            take(4);
            return refuse(known_.empty() ? Fault::NoCrl : Fault::NoEntry);
        }
        take(2);
    }
    const Entry* entry = crl_.find(cref);
    if (!entry && cref != 0) {
        take(5);
        return refuse(Fault::NoEntry);
    }
    take(3);
    if (cref == 0) {
        return pack(Header{announced_, crl_});
    }
    Bytes whole = pack(FullEntry{*entry, host_.dynamicOf(*entry)}, crl_.symbolLength, wire_);
    return std::ssize(whole) <= room ? whole : pack(FullEntry{*entry}, crl_.symbolLength, wire_);
}

Checked<> CrlManager::initiateLoad() {
    trail_ = {loading_ ? 12 : 1, 2, 3};
    host_.disable();
    loading_ = true;
    lastLoaded_.reset();
    return {};
}

std::unexpected<Error> CrlManager::giveUp(int transition, Error error) {
    take(transition);
    loading_ = false;
    return std::unexpected(std::move(error));
}

Checked<> CrlManager::load(ByteView packed, Origin origin) {
    trail_.clear();
    if (!loading_) {
        return giveUp(10, {Fault::StateConflict});
    }
    const int cref = crefIn(packed).value_or(0);
    auto loaded = cref == 0 ? loadHeader(packed) : loadEntry(packed, cref, origin);
    if (loaded) {
        take(6);
        lastLoaded_ = cref;
    }
    return loaded;
}

Checked<> CrlManager::loadHeader(ByteView packed) {
    take(4);
    const auto header = unpackHeader(packed);
    if (!header || header->crl.symbolLength > fms::kLongestName) {
        return giveUp(13, {Fault::InvalidEntry, "malformed header"});
    }
    if (header->entries > kMostEntries) {
        return giveUp(13, {Fault::NoMemory, "too many entries"});
    }
    take(5);
    const std::optional<int> pollSap = header->crl.pollSap;
    if (lastLoaded_ ||
        (pollSap && (!lli::isSap(*pollSap) || pollSap == lli::kManagementSap || pollSap == lli::kBroadcastSap))) {
        return giveUp(14, {Fault::InvalidEntry, lastLoaded_ ? "second header" : "poll list SAP out of range"});
    }
    // CREF 1 stays until another is loaded. When the CRL is deleted, it stays only if it is the management connection,
    // which is needed to load the next CRL.
    std::vector<Entry> kept;
    known_.clear();
    if (const Entry* first = crl_.find(kManagementCref); first && (header->entries > 0 || first->user == User::Fma7)) {
        kept.push_back(*first);
        known_.emplace(kManagementCref, first->user);
    }
    announced_ = std::max(header->entries, static_cast<int>(kept.size()));
    crl_ = header->crl;
    crl_.entries = std::move(kept);
    return {};
}

Checked<> CrlManager::loadEntry(ByteView packed, int cref, Origin origin) {
    auto entry = unpackStatic(packed, crl_.symbolLength, wire_);
    if (entry && entry->user == User::Fma7) {
        take(19);
    } else {
        take(20);
        if (!entry || std::max({entry->pduSend, entry->pduSendHigh, entry->pduReceive, entry->pduReceiveHigh}) >
                          lli::kLongestPdu) {
            return giveUp(13, {Fault::InvalidEntry, entry ? "PDU size above 241" : "malformed entry"});
        }
        take(5);
    }
    known_.emplace(cref, entry->user);
    if (const auto taken = objectionOfLli(*entry, origin); !taken) {
        return giveUp(14, taken.error());
    }
    known_[cref] = entry->user;
    entry->jobTimerMs = jobTimers_[cref];
    std::erase_if(crl_.entries, [&](const Entry& old) { return old.cref == cref; });
    crl_.entries.push_back(*entry);
    return {};
}

Checked<> CrlManager::objectionOfLli(const Entry& entry, Origin origin) const {
    const bool skipsFirst = lastLoaded_ == 0 && entry.cref == kManagementCref + 1 && crl_.find(kManagementCref);
    if (lastLoaded_ != entry.cref - 1 && !skipsFirst) {
        return refuse(Fault::InvalidEntry, lastLoaded_ ? "CREFs must ascend without gaps" : "the header comes first");
    }
    if (entry.cref == kManagementCref && (origin == Origin::Remote || host_.isManagementOpen())) {
        return refuse(Fault::WriteProtected, "CREF 1 is loaded only locally, while it is closed");
    }
    if (entry.cref > announced_) {
        return refuse(Fault::InvalidEntry, "more entries than the header has");
    }
    if (!entry.isUsable(onMaster_)) {
        return refuse(Fault::InvalidEntry, "type, SAPs or address do not suit this station");
    }
    return {};
}

Checked<> CrlManager::terminateLoad() {
    trail_.clear();
    if (!loading_) {
        return giveUp(11, {Fault::StateConflict});
    }
    take(7);
    if (const auto enabled = enableFms(); !enabled) {
        return giveUp(15, enabled.error());
    }
    take(8);
    if (const auto enabled = enableLli(); !enabled) {
        take(16);
        return giveUp(17, enabled.error());
    }
    take(9);
    loading_ = false;
    host_.enable(crl_);
    return {};
}

Checked<> CrlManager::enableFms() const {
    if (!lastLoaded_) {
        return refuse(Fault::NoCrl, "no header was loaded");
    }
    if (const auto count = static_cast<int>(crl_.entries.size()); count < announced_) {
        return refuse(Fault::InvalidCrl, "fewer entries than the header has", count + 1);
    }
    return {};
}

Checked<> CrlManager::enableLli() const {
    for (auto entry = crl_.entries.begin(); entry != crl_.entries.end(); ++entry) {
        if (entry->polls(onMaster_) && entry->localSap != crl_.pollSap) {
            return refuse(Fault::InvalidCrl, "not on the poll list SAP", entry->cref);
        }
        const auto clashes = [&](const Entry& other) {
            return other.localSap == entry->localSap && !entry->mayShareSapWith(other, onMaster_);
        };
        if (std::any_of(crl_.entries.begin(), entry, clashes)) {
            return refuse(Fault::InvalidCrl, "its SAP is taken", entry->cref);
        }
    }
    return {};
}

} // namespace bw::fma7
