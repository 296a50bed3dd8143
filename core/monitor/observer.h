#pragma once

#include "core/diagnosis/bus_diagnosis.h"
#include "core/monitor/reception.h"
#include "core/session/procedure.h"

#include <future>

namespace bw::core {

/// The one diagnosis of a connection. It follows all traffic, ours and that of others, on the bus's thread. Every view,
/// the logbook and the reports take their faults from it.
class Observer final : public Link::Attachment {
public:
    struct Listener {
        std::function<void(const capture::Telegram&)> telegram;
        /// It is called about ten times in a second of the bus.
        std::function<void()> tick;
    };

    /// It starts to listen when it is first asked for.
    static Observer& of(Link& link) { return link.attachment<Observer>(); }
    explicit Observer(Link& link);

    const std::shared_ptr<BusDiagnosis>& diagnosis() { return diagnosis_; }
    /// Goes on with the diagnosis of a connection that was lost.
    void continueWith(std::shared_ptr<BusDiagnosis> earlier);
    /// The listener is called for as long as the result is kept.
    [[nodiscard]] std::shared_ptr<Listener> listen(Listener listener);

    /// Copies, which any thread may read.
    std::shared_ptr<const capture::Statistics> traffic();
    std::shared_ptr<const Faults> faults();
    const capture::StationRecord& heardOf(Address station) const { return diagnosis_->plant().at(station.value()); }

    /// On the clock of the faults, also before anything has been heard.
    Time now() const;

    /// Ends when the devices that have been heard have their GSD files.
    Task<> awaitNames();
    /// A GSD file with this ident number, or null. The disk is searched on another thread, and only now and then.
    Task<GsdHandle> fileFor(int ident);

private:
    struct Found {
        GsdHandle file;
        BitTime at;
    };
    struct Search {
        std::shared_ptr<const Project> plan;
        UseCount::Use working;
        std::future<Project> names;
    };

    void hear(ByteView bytes, BitTime end);
    void note(const capture::Packet& packet);
    void followLink();
    void searchNamesIfDue();

    Link& link_;
    std::shared_ptr<BusDiagnosis> diagnosis_;
    Reception reception_;
    std::vector<std::weak_ptr<Listener>> listeners_;
    BitTime nextTick_;
    std::shared_ptr<const Faults> faults_;
    std::int64_t faultsRevision_ = 0;

    std::map<int, Found> files_;
    std::optional<std::vector<Bytes>> named_; ///< the identities that the names were searched for
    BitTime lastSearch_;
    std::optional<Search> search_;
    capture::Tap::Subscription tap_;
};

} // namespace bw::core
