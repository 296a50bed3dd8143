#pragma once

#include "core/model/project.h"
#include "core/monitor/incident.h"
#include "protocol/capture/analyser.h"
#include "protocol/capture/store.h"

namespace bw::core {

/// Turns traffic into the incidents of a logbook, as they come, grow and go. It works in bounded memory for any time.
class Journal {
public:
    /// A fault that comes again within this time is the same incident, with a higher count.
    static constexpr std::chrono::minutes kFoldingTime{5};
    /// How many telegrams are kept before an incident, and after it.
    static constexpr std::int64_t kAround = 500;

    struct Settings {
        LogSink sink;
        /// Gives names and GSD texts. It is asked again whenever a new device has shown itself.
        std::function<Project(const capture::Statistics&)> names{};
    };
    enum class Source : std::uint8_t { Live, File };

    Journal(Settings settings, Source source) : settings_(std::move(settings)), source_(source) {}

    /// For what is known of the traffic beforehand, such as its rate.
    capture::Statistics& statistics() { return analyser_.statistics(); }

    // See capture::Analyser.
    void note(const capture::Packet& packet);
    void noteSilenceUntil(capture::Time time);
    void noteStall(capture::Time from, capture::Time until) { analyser_.noteStall(from, until); }
    /// Begins an incident for the time in which we hear nothing. It lasts until `resume`.
    void interrupt(Finding cause, Instant time);
    void resume(Instant time);

    /// Hands the changes to the sink, unless they are only counts that can wait. What fails is tried again next time.
    Result<> flush();
    /// Judges the last telegrams, and hands everything over.
    Result<> finish();

private:
    struct Entry {
        std::int64_t id;
        Finding finding;
        Instant begun;
        std::optional<std::int64_t> awaited{}; ///< The telegram around which traffic is still to be kept.
    };

    void advanceTo(Instant time);
    void look();
    void judge();
    void enter(Finding finding);
    void findNames();
    void retire(Entry& entry, const Findings& present);
    void keepTraffic(Entry& entry);

    Settings settings_;
    Source source_;
    capture::Analyser analyser_;
    capture::Store recent_{std::size_t{16} << 20};
    Project names_;
    std::optional<std::vector<Bytes>> named_; ///< the identities of the devices that `names_` was made for
    std::vector<Entry> entries_;
    std::optional<Entry> gap_;
    std::int64_t lastId_ = 0;
    LogUpdate pending_;
    bool isUrgent_ = false;
    Result<> stored_;
    Instant now_{};
    std::optional<Instant> began_;
    Instant nextLook_{};
    Instant nextFlush_{};
};

} // namespace bw::core
