#pragma once

#include "core/base/result.h"
#include "core/model/project.h"
#include "core/session/waiters.h"
#include "protocol/base/use_count.h"
#include "protocol/capture/tap.h"
#include "protocol/fdl/master.h"

#include <bitset>
#include <map>
#include <stop_token>
#include <typeindex>

namespace bw::core {

struct Connection;
class Line;

/// Our own station on an open line, up to layer 2. It lives on the session's thread, and only listens until a procedure
/// enters the ring.
class Link {
public:
    /// What a protocol above layer 2 keeps for the length of a connection. The link only owns it.
    class Attachment {
    public:
        Attachment() = default;
        Attachment(const Attachment&) = delete;
        Attachment& operator=(const Attachment&) = delete;
        virtual ~Attachment() = default;
    };

    /// `onEvent` is called on the session's thread.
    Link(const Connection& connection, std::unique_ptr<Line> line, std::function<void(const Finding&)> onEvent);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link();

    Line& line() { return *line_; }
    /// What the line is to drive.
    bw::Station& station() { return waiters_; }
    fdl::Master& master() { return master_; }
    const fdl::Master& master() const { return master_; }
    /// Lets others hear what our master receives and sends.
    capture::Tap& tap() { return tap_; }

    Address address() const { return master_.address(); }
    bool isOffline() const { return master_.presence() == fdl::Master::Presence::Offline; }
    /// What the adapter needs; zero on a simulated bus.
    BitTime neededSlotTime() const;
    std::chrono::milliseconds timeSince(BitTime moment) const;
    /// Whether this station has been heard to answer after the slot time.
    bool answersLate(Address station) const { return late_.test(station.value()); }

    /// The project as the user has last edited it, or null. Procedures work with Online::project instead.
    const std::shared_ptr<const Project>& latestProject() const { return project_; }
    void setProject(Project project) { project_ = std::make_shared<const Project>(std::move(project)); }
    /// The wire values of FMS and FMA7.
    WireValues wire() const { return wire_.value_or(project_ ? project_->wire.values : WireValues()); }
    /// See Connection::findGsd. It may be empty, and must not be called on the session's thread.
    const std::function<GsdHandle(int)>& findGsd() const { return findGsd_; }
    /// Tells the session's listener of an event.
    void announce(const Finding& event) const { onEvent_(event); }

    /// The link's one T, which is made from the link when it is first asked for.
    template <std::derived_from<Attachment> T>
    T& attachment() {
        std::unique_ptr<Attachment>& kept = attachments_[typeid(T)];
        if (!kept) {
            kept = std::make_unique<T>(*this);
        }
        return static_cast<T&>(*kept);
    }

    /// Waits until we may send, by the rules for a live bus.
    Task<Result<>> enter(std::stop_token stop);
    /// Managing a station is one job at a time. This waits for the job before, and the turn lasts while it is kept.
    Task<Result<UseCount::Use>> awaitTurnToManage(std::stop_token stop);

    /// True once `condition` holds, or false after `limit` of bus time. See Waiters::until.
    Pending<bool> until(std::function<bool()> condition, std::optional<std::chrono::microseconds> limit = {});
    /// Lets bus time pass. True if it was stopped first.
    Pending<bool> wait(std::chrono::microseconds time, const std::stop_token& stop = {});

    /// Is used while a procedure waits for another thread. A simulated bus does not hurry on meanwhile.
    UseCount& backgroundWork() { return backgroundWork_; }

    /// Why a procedure has ended early: it was stopped, or we are out of the ring.
    std::unexpected<Error> interruption() const;

private:
    void tell(const fdl::RingEvent& event);

    std::unique_ptr<Line> line_;
    fdl::Master master_;
    capture::Tap tap_{master_};
    Waiters waiters_{tap_};
    std::shared_ptr<const Project> project_;
    std::function<void(const Finding&)> onEvent_;
    std::function<GsdHandle(int)> findGsd_;
    std::optional<WireValues> wire_;
    std::bitset<Address::kCount> late_;
    UseCount entering_;
    UseCount managing_;
    UseCount backgroundWork_;
    std::map<std::type_index, std::unique_ptr<Attachment>> attachments_;
};

} // namespace bw::core
