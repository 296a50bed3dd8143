// What can be wrong with one station's CRL, whoever its partners are.

#include "core/compile/fms_flaws.h"
#include "core/compile/fms_saps.h"
#include "protocol/fms/services.h"

#include <algorithm>

namespace bw::core {
namespace {

using lli::Attribute;
using lli::Entry;
using lli::Type;
using lli::User;

constexpr int kMostOnHilscher = 32;
constexpr int kMostParallelOnHilscher = 4;

/// The bits of the unconfirmed services: UnsolicitedStatus, InformationReport and EventNotification, also with type.
constexpr lli::Services kUnconfirmed =
    1 << 1 | fms::Reporting | 1 << fms::ReportsWithType | fms::Notifying | 1 << fms::EventsWithType;
constexpr lli::Services kByName = 1 << fms::ByName;

bool polls(End end) {
    return isMasterSlave(end->type) && end.onMaster();
}

class EntryCheck {
public:
    EntryCheck(End end, const std::vector<Pairing>& pairings, Flaws& flaws)
        : end_(end), station_(*end.station), pairings_(pairings), here_(flaws.at(end)) {}

    void run() const {
        here_.checkRanges(*end_.entry, entryFields(), Rule::CrlRange,
                          [&](const char* key, int nearest) { return rangeFix(key, nearest); });
        checkCref();
        checkType();
        checkLocalSap();
        if (isConnectionless(end_->type)) {
            checkConnectionless();
        } else {
            checkPartner();
        }
        if (!end_->usesFdl()) {
            checkCounters();
        }
        if (end_->user == User::Fms) {
            checkServices();
        }
        if (const auto length = toText(end_->symbol).size(); length > station_.fms.crl.symbolLength) {
            here_.error(Rule::SymbolLong, "symbol",
                        compose(tr("its symbol has %1 characters, and the header allows %2."), length,
                                station_.fms.crl.symbolLength),
                        length <= fms::kLongestName ? Fix::set(station_, "symbol_length", toText(length)) : Fix());
        }
    }

private:
    /// A fix that moves the entry to another local SAP, and updates the partners that name the old one.
    Fix moveTo(std::optional<int> sap) const {
        if (!sap) {
            return {};
        }
        Fix fix = Fix::set(end_, "local_sap", sapText(*sap));
        for (const Pairing& pairing : pairings_) {
            const End other = pairing.from == end_ ? pairing.to : pairing.from;
            if ((pairing.from == end_ || pairing.to == end_) && other->remoteSap == end_->localSap) {
                fix = fix + Fix::set(other, "remote_sap", sapText(*sap));
            }
        }
        return fix;
    }

    /// The fix for a value out of range. For a SAP or an address, the nearest valid value is no better than any other.
    Fix rangeFix(const char* key, int nearest) const {
        if (QLatin1StringView(key).startsWith(QLatin1StringView("remote_"))) {
            return {};
        }
        return qstrcmp(key, "local_sap") == 0 ? moveTo(freeSap(station_)) : Fix::set(end_, key, nearest);
    }

    void checkCref() const {
        const Fix renumber = Fix::set(end_, "cref", station_.fms.freeCref());
        if (station_.fms.crl.find(end_->cref) != end_.entry) {
            here_.error(Rule::CrefDoubled, "cref", tr("an earlier entry has the same CREF."), renumber);
        } else if (end_->cref == lli::kManagementCref && station_.fms.management && end_->user != User::Fma7) {
            here_.error(Rule::CrefManagement, "cref",
                        tr("CREF 1 belongs to the management connection, if the station has one."),
                        Fix::set(station_, "management", "false"));
        }
    }

    void checkType() const {
        const Fix usualType = Fix::set(end_, "type", nameOf(end_.onMaster() ? Type::Mmac : Type::Msac));
        if (end_->usesFdl() && end_->type != Type::Mmac) {
            here_.error(Rule::UserType, "type", tr("the FDL users work only over MMAC, between two masters."),
                        end_.onMaster() ? usualType : Fix::set(end_, "user", "fms"));
        } else if (end_->user == User::Fma7 && end_->type != Type::Mmac && end_->type != Type::Msac) {
            here_.error(Rule::UserType, "type", tr("FMA7 works only over MMAC and MSAC."),
                        Fix::set(end_, "type", "MSAC"));
        } else if (!end_.onMaster() && end_->type == Type::Mmac) {
            here_.error(Rule::TypeStation, "type", tr("MMAC is for two masters, and this is a slave."), usualType);
        } else if (!end_.onMaster() && end_->isSender()) {
            here_.error(Rule::TypeStation, "remote_address", tr("a slave cannot send to many: it only answers."),
                        Fix::set(end_, "remote_address", "all"));
        }
        if (end_->attribute == Attribute::Initiator && isMasterSlave(end_->type)) {
            here_.error(Rule::AttributeType, "attribute",
                        tr("between a master and a slave, the master's entry is D and the slave's D or O."),
                        Fix::set(end_, "attribute", "D"));
        }
    }

    /// The earlier entry, if any, that has this one's SAP and may not share it.
    const Entry* rival() const {
        for (const Entry* other : entriesOf(station_)) {
            if (other == end_.entry) {
                break;
            }
            if (other->localSap == end_->localSap && !end_->mayShareSapWith(*other, end_.onMaster()) &&
                !polls({&station_, other})) {
                return other;
            }
        }
        return nullptr;
    }

    void checkLocalSap() const {
        const int sap = end_->localSap;
        const auto pollSap = station_.isMaster() ? station_.fms.crl.pollListSap() : station_.fms.crl.pollSap;
        const bool hearsBroadcasts = end_->type == Type::Broadcast && !end_->isSender();
        if (hearsBroadcasts) {
            if (sap != lli::kBroadcastSap) {
                here_.error(Rule::BroadcastSap, "local_sap", tr("a broadcast arrives on SAP 63."),
                            Fix::set(end_, "local_sap", lli::kBroadcastSap));
            }
        } else if (sap == lli::kBroadcastSap) {
            here_.error(Rule::BroadcastSap, "local_sap", tr("SAP 63 is for receiving broadcasts."),
                        moveTo(freeSap(station_)));
        } else if (polls(end_) && sap != pollSap) {
            here_.error(
                Rule::PollSap, "local_sap",
                compose(tr("a master reaches all its slaves through its poll SAP, which is %1."), sapText(*pollSap)),
                moveTo(pollSap));
        } else if (isDpSap(station_, sap)) {
            const Fix header = polls(end_) && station_.fms.crl.pollSap && freeSap(station_)
                                   ? Fix::set(station_, "poll_sap", toText(*freeSap(station_)))
                                   : Fix();
            here_.error(Rule::SapDp, "local_sap",
                        compose(tr("SAP %1 belongs to DP on a station that speaks both."), sapText(sap)),
                        moveTo(freeSap(station_)) + header);
        } else if (station_.kind == StationKind::DpMaster && isDpv1Sap(sap)) {
            here_.warning(Rule::SapDp, "local_sap",
                          compose(tr("SAP %1 belongs to DP-V1, if this master speaks that."), sap));
        } else if (!polls(end_) && sap == pollSap) {
            here_.error(Rule::PollSap, "local_sap",
                        compose(tr("SAP %1 is the poll SAP, which is only for a master's entries to its slaves."),
                                sapText(sap)),
                        moveTo(freeSap(station_)));
        } else if (!polls(end_) && !pollSap && sap == kCustomaryPollSap) {
            here_.warning(Rule::PollSap, "local_sap",
                          tr("Hilscher's cards keep SAP 58 for polling, and refuse this entry."),
                          moveTo(freeSap(station_)));
        }
        if (const Entry* other = rival(); other && !polls(end_)) {
            here_.error(Rule::SapDoubled, "local_sap",
                        compose(tr("CREF %1 has SAP %2 too."), other->cref, sapText(sap)),
                        hearsBroadcasts ? Fix() : moveTo(freeSap(station_)));
        }
    }

    void checkConnectionless() const {
        const bool toBroadcastSap = end_->remoteSap == lli::kBroadcastSap;
        if (end_->type == Type::Broadcast && end_->localSap == lli::kBroadcastSap) {
            if (toBroadcastSap || end_->isSender()) {
                const char* key = toBroadcastSap ? "remote_sap" : "remote_address";
                here_.error(Rule::BroadcastRemote, key,
                            tr("on SAP 63 it is a receiver, and must name the sender's address and SAP, or all."),
                            Fix::set(end_, key, "all"));
            }
        } else if (toBroadcastSap && !end_->isSender()) {
            here_.error(Rule::BroadcastRemote, "remote_address", tr("what is sent to SAP 63 must go to address 127."),
                        Fix::set(end_, "remote_address", lli::kEveryStation));
        } else if (end_->isSender() && end_->type == Type::Broadcast && !toBroadcastSap) {
            here_.error(Rule::BroadcastRemote, "remote_sap", tr("a broadcast goes to SAP 63."),
                        Fix::set(end_, "remote_sap", lli::kBroadcastSap));
        } else if (end_->isSender() && end_->type == Type::Multicast &&
                   (toBroadcastSap || end_->remoteSap == lli::kAll)) {
            here_.error(Rule::RemoteSap, "remote_sap",
                        tr("a multicast goes to the one SAP that its receivers share, up to 62."));
        }
    }

    void checkPartner() const {
        const bool namesNobody = end_->remoteAddress == lli::kAll || end_->remoteSap == lli::kAll;
        if (end_->remoteAddress == lli::kEveryStation || end_->remoteAddress == station_.address) {
            here_.error(Rule::RemoteAddress, "remote_address",
                        end_->remoteAddress == station_.address ? tr("its remote address is the station's own.")
                                                                : tr("address 127 is for broadcast and multicast."));
        } else if (namesNobody && end_->attribute != Attribute::Open) {
            here_.error(end_->remoteAddress == lli::kAll ? Rule::RemoteAddress : Rule::RemoteSap,
                        end_->remoteAddress == lli::kAll ? "remote_address" : "remote_sap",
                        tr("it must name its partner's address and SAP, unless it is open to any caller."),
                        polls(end_) ? Fix() : Fix::set(end_, "attribute", "O"));
        }
        if (end_->remoteSap == lli::kBroadcastSap) {
            here_.error(Rule::RemoteSap, "remote_sap", tr("SAP 63 is for broadcasts."));
        }
    }

    void checkCounters() const {
        for (const auto& [key, counter] : {std::pair("scc", &Entry::scc), std::pair("rcc", &Entry::rcc),
                                           std::pair("sac", &Entry::sac), std::pair("rac", &Entry::rac)}) {
            if (end_.entry->*counter > 0 && !mayCount(end_, counter)) {
                here_.error(Rule::CounterType, key,
                            compose(end_.onMaster() ? tr("%1 must be 0 in a master's %2 entry.")
                                                    : tr("%1 must be 0 in a slave's %2 entry."),
                                    QString(key).toUpper(), nameOf(end_->type)),
                            Fix::set(end_, key, 0));
            }
        }
        const auto sum = [](int one, int other) { return std::int64_t{one} + other; };
        if (std::max(sum(end_->scc, end_->rcc), sum(end_->sac, end_->rac)) > kMostParallelOnHilscher) {
            here_.add(Severity::Note, Rule::VendorLimit, "scc",
                      tr("Hilscher's cards take at most 4 for SCC + RCC, and 4 for SAC + RAC."));
        }
    }

    void checkServices() const {
        lli::Services carried = ~lli::Services{0};
        if (isConnectionless(end_->type)) {
            carried = kUnconfirmed | kByName;
        } else if (isCyclic(end_->type)) {
            carried = fms::Reading | fms::Writing | kUnconfirmed | kByName;
        }
        for (const auto& [key, services] : {std::pair("client", end_->client), std::pair("server", end_->server)}) {
            if ((services & ~carried) != 0) {
                here_.error(Rule::ServiceType, key,
                            compose(tr("%1 cannot carry %2."), nameOf(end_->type), servicesText(services & ~carried)),
                            Fix::set(end_, key, servicesText(services & carried)));
            }
        }
        if (end_->isConnection()) {
            checkRoom(end_->client & kUnconfirmed, "sac", &Entry::sac);
        }
        if (end_->isConnection() && !isCyclic(end_->type)) {
            checkRoom(end_->client & ~kUnconfirmed & ~kByName, "scc", &Entry::scc);
        }
    }

    void checkRoom(lli::Services services, const char* key, int Entry::* counter) const {
        if (services != 0 && end_.entry->*counter == 0) {
            here_.warning(
                Rule::CounterZero, key,
                compose(tr("with %1 = 0 it can never use %2."), QString(key).toUpper(), servicesText(services)),
                mayCount(end_, counter) ? Fix::set(end_, key, 1)
                                        : Fix::set(end_, "client", servicesText(end_->client & ~services)));
        }
    }

    End end_;
    const Station& station_;
    const std::vector<Pairing>& pairings_;
    Flaws::Place here_;
};

} // namespace

bool mayCount(End end, int Entry::* counter) {
    const bool confirmed = counter == &Entry::scc || counter == &Entry::rcc;
    const bool sends = counter == &Entry::scc || counter == &Entry::sac;
    if (end->type == Type::Mmac || (!confirmed && hasSlaveInitiative(end->type))) {
        return true;
    }
    return isMasterSlave(end->type) && !isCyclic(end->type) && sends == end.onMaster();
}

void checkCrl(const Station& station, const std::vector<Pairing>& pairings, Flaws& flaws) {
    const FmsStation& fms = station.fms;
    const Flaws::Place here = flaws.at(station);
    here.checkRanges(fms, stationFields(), Rule::CrlRange,
                     [&](const char* key, int value) { return Fix::set(station, key, toText(value)); });
    std::vector<Pairing> own;
    std::ranges::copy_if(pairings, std::back_inserter(own), [&](const Pairing& pairing) {
        return pairing.from.station == &station || pairing.to.station == &station;
    });
    for (const Entry& entry : fms.crl.entries) {
        EntryCheck({&station, &entry}, own, flaws).run();
    }
    if (fms.crl.pollSap == lli::kManagementSap) {
        here.error(Rule::PollSap, "poll_sap", tr("SAP 1 is for management, and cannot be the poll SAP."));
    }
    if (const auto last = std::ranges::max_element(fms.crl.entries, {}, &Entry::cref);
        last != fms.crl.entries.end() && last->cref > fms.freeCref()) {
        flaws.at({&station, &*last})
            .warning(Rule::CrefGap, "cref",
                     compose(tr("there is no CREF %1, and a station takes its CRL only without gaps."), fms.freeCref()),
                     Fix::set({&station, &*last}, "cref", fms.freeCref()));
    }
    if (std::ssize(fms.crl.entries) > kMostOnHilscher) {
        here.add(Severity::Note, Rule::VendorLimit, "", tr("Hilscher's cards take at most 32 CRL entries."));
    }
    if (station.isDp() && station.gsd && !station.gsd->device.settings.flag(gsd::Key::Fms)) {
        here.warning(Rule::FmsUnsupported, "",
                     compose(tr("%1 does not say that the device speaks FMS."), station.gsd->name));
    }
}

} // namespace bw::core
