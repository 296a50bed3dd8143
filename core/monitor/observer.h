#pragma once

#include "core/monitor/ear.h"
#include "core/session/procedure.h"
#include "protocol/capture/analyser.h"

namespace bw::core {

/// Follows all traffic of a connection, ours and that of others, so that each live list has the same picture behind it.
class Observer final : public Link::Attachment {
public:
    /// It starts to listen when it is first asked for.
    static Observer& of(Link& link) { return link.attachment<Observer>(); }
    explicit Observer(Link& link);

    /// What has been heard. Faults that ended more than five minutes ago are forgotten.
    std::shared_ptr<const capture::Statistics> traffic();
    /// The same for one station, without a copy.
    const capture::StationRecord& heardOf(Address station) const {
        return analyser_.statistics().stations.at(station.value());
    }
    /// A GSD file with this ident number, or null. The disk is searched on another thread, and only now and then.
    Task<GsdHandle> fileFor(int ident);

private:
    struct Found {
        GsdHandle file;
        BitTime at;
    };

    Link& link_;
    capture::Analyser analyser_;
    Ear ear_;
    capture::Tap::Subscription tap_;
    std::map<int, Found> files_;
};

} // namespace bw::core
