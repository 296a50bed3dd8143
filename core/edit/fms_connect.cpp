#include "core/edit/fms_connect.h"

#include "core/compile/fms_saps.h"
#include "core/model/fms_fields.h"

#include <algorithm>

namespace bw::core {
namespace {

using lli::Entry;
using lli::Type;
using lli::User;

QString reasonToRefuse(const Station& first, const Station& second, Type type, User user) {
    if (first.id == second.id) {
        return tr("A station cannot be connected to itself.");
    }
    if (std::max(std::ssize(first.fms.crl.entries), std::ssize(second.fms.crl.entries)) >= kMostCrlEntries) {
        return compose(tr("A CRL has at most %1 entries."), kMostCrlEntries);
    }
    if (user != User::Fms && type != Type::Mmac && (user != User::Fma7 || type != Type::Msac)) {
        return user == User::Fma7 ? tr("FMA7 works over MMAC and MSAC only.")
                                  : tr("The FDL users work over MMAC only.");
    }
    if (!first.isMaster()) {
        return isConnectionless(type) ? compose(tr("%1 is a slave, and only a master can send to many."), first.label())
                                      : tr("Two slaves cannot talk to each other.");
    }
    if (type == Type::Mmac && !second.isMaster()) {
        return compose(tr("MMAC is for two masters, and %1 is a slave."), second.label());
    }
    if (isMasterSlave(type) && second.isMaster() && user == User::Fma7) {
        return compose(tr("%1 needs a slave, and both are masters. Choose MMAC."), nameOf(type));
    }
    return {};
}

/// A sender's entry that `receiver` can join.
const Entry* senderFor(const Station& sender, const Station& receiver, Type type) {
    const auto found = std::ranges::find_if(sender.fms.crl.entries, [&](const Entry& entry) {
        return entry.type == type && entry.isSender() &&
               (type == Type::Broadcast ||
                (!usesSap(receiver, entry.remoteSap) && !isDpSap(receiver, entry.remoteSap)));
    });
    return found == sender.fms.crl.entries.end() ? nullptr : &*found;
}

std::optional<Entry> callerFor(const Station& caller, const Station& called, Type type, User user) {
    const auto local = isMasterSlave(type) ? pollSapFor(caller) : freeSap(caller);
    auto remote = type == Type::Broadcast ? lli::kBroadcastSap : freeSap(called);
    remote = user == User::Fma7 && called.fms.management ? lli::kManagementSap : remote;
    if (!local || !remote) {
        return std::nullopt;
    }
    Entry entry = withUsualServices({.cref = caller.fms.freeCref(),
                                     .type = type,
                                     .user = user,
                                     .localSap = *local,
                                     .remoteAddress = isConnectionless(type) ? lli::kEveryStation : called.address,
                                     .remoteSap = *remote},
                                    true);
    if (user == User::Fma7) {
        entry.rcc = 0;
        entry.server = 0;
    } else if (user == User::Fms && entry.isConnection() && !isCyclic(type)) {
        constexpr lli::Services kLongGetOd = 1; // so that names can be browsed
        entry.client |= kLongGetOd;
        entry.server |= type == Type::Mmac ? kLongGetOd : 0;
    }
    return entry;
}

} // namespace

Result<Connected> connectStations(Project& project, StationId first, StationId second, Type type, User user) {
    const bool turned = !isConnectionless(type) && !project.find(first)->isMaster();
    Station& caller = *project.find(turned ? second : first);
    Station& called = *project.find(turned ? first : second);
    if (const QString objection = reasonToRefuse(caller, called, type, user); !objection.isEmpty()) {
        return failure(objection);
    }
    const Entry* existing = senderFor(caller, called, type);
    const auto ours = existing ? *existing : callerFor(caller, called, type, user);
    if (!ours) {
        return failure(tr("One of the two stations has no free SAP."));
    }
    const bool toManagement = ours->remoteSap == lli::kManagementSap && user == User::Fma7;
    const Entry theirs =
        toManagement ? lli::managementEntry(called.isMaster()) : counterpartOf({&caller, &*ours}, called);
    const bool hasIt = std::ranges::any_of(entriesOf(called), [&](const Entry* entry) {
        return entry->localSap == theirs.localSap && entry->admits(caller.address, ours->localSap);
    });
    if (hasIt && !toManagement) {
        return failure(compose(tr("%1 receives that already."), called.label()));
    }
    if (!existing) {
        caller.fms.crl.entries.push_back(*ours);
    }
    if (!hasIt) {
        called.fms.crl.entries.push_back(theirs);
    }
    return Connected{turned ? theirs.cref : ours->cref, turned ? ours->cref : theirs.cref,
                     compose(tr("%1: station %2 has CREF %3 on SAP %4, and station %5 has CREF %6 on SAP %7."),
                             nameOf(type), caller.address, ours->cref, sapText(ours->localSap), called.address,
                             theirs.cref, sapText(theirs.localSap))};
}

} // namespace bw::core
