#include "core/monitor/journal.h"

#include "core/base/text.h"
#include "core/monitor/conclusions.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

bool isNoise(const Finding& finding) {
    return finding.rule == Rule::DamagedTelegrams || finding.rule == Rule::RepeatsSpread ||
           finding.rule == Rule::RepeatsAtStation;
}

/// `told` has a course, which `found` may lack.
bool isSameIncident(const Finding& told, Finding found) {
    found.course = told.course;
    return told.isSameFault(found);
}

} // namespace

void Journal::note(const capture::Packet& packet) {
    constexpr std::int64_t kMostUnjudged = 100'000; // A file may have no time stamps.
    const capture::Telegram telegram = analyser_.note(packet);
    recent_.append(telegram);
    nextLook_ = telegram.number % kMostUnjudged == 0 ? Instant() : nextLook_;
    advanceTo(packet.time);
}

void Journal::noteSilenceUntil(capture::Time time) {
    analyser_.noteSilenceUntil(time);
    advanceTo(time);
}

void Journal::advanceTo(Instant time) {
    constexpr auto kLookInterval = 500ms;
    now_ = std::max(now_, time);
    began_ = began_.value_or(now_);
    if (now_ >= nextLook_) {
        nextLook_ = now_ + kLookInterval;
        look();
    }
}

void Journal::interrupt(Finding cause, Instant time) {
    if (!gap_) {
        look();
        analyser_.noteBreak();
        cause.course = Course{std::min(time, began_ ? now_ : time)};
        gap_ = {++lastId_, std::move(cause), time};
        pending_.incidents[gap_->id] = gap_->finding;
        isUrgent_ = true;
    }
    now_ = std::max(now_, time);
}

void Journal::resume(Instant time) {
    if (auto gap = std::exchange(gap_, std::nullopt)) {
        gap->finding.course->went = std::max(time, gap->finding.course->came);
        pending_.incidents[gap->id] = gap->finding;
        isUrgent_ = true;
    }
}

void Journal::look() {
    // The first few bytes may be the tail of a telegram, and a silent bus may be about to start.
    constexpr auto kPatience = 5s;
    if (analyser_.statistics().checkedFrames > 0 || now_ - began_.value_or(now_) >= kPatience) {
        judge();
    }
}

void Journal::judge() {
    capture::Statistics& statistics = analyser_.statistics();
    std::erase_if(entries_, [this](const Entry& entry) {
        return entry.finding.isOver() && *entry.finding.course->went < now_ - kFoldingTime;
    });
    statistics.forget(now_ - kFoldingTime);
    findNames();
    const Findings present = explainTraffic(statistics, &names_);
    std::ranges::for_each(present, std::bind_front(&Journal::enter, this));
    std::erase_if(entries_, [&](Entry& entry) {
        const bool isGone =
            std::ranges::none_of(present, [&](const Finding& it) { return isSameIncident(entry.finding, it); });
        if (isGone) {
            retire(entry, present);
        }
        return isGone;
    });
}

void Journal::enter(Finding finding) {
    const auto known =
        std::ranges::find_if(entries_, [&](const Entry& entry) { return isSameIncident(entry.finding, finding); });
    const bool isNew = known == entries_.end();
    const auto telegrams = std::exchange(finding.telegrams, {}); // Their numbers mean nothing in a logbook.
    if (!finding.course) {
        finding.course = isNew ? Course{telegrams.empty() ? *began_ : now_} : known->finding.course;
    }
    if (finding.isOver() && *finding.course->went < now_ - kFoldingTime) {
        return;
    }
    Entry& entry = isNew ? entries_.emplace_back(++lastId_, finding, now_) : *known;
    finding.severity = std::min(finding.severity, entry.finding.severity); // It is as grave as it ever was.
    if (isNew || entry.finding != finding) {
        isUrgent_ = isUrgent_ || isNew || (entry.finding.isOver() != finding.isOver() && finding.course->count == 1);
        pending_.incidents[entry.id] = entry.finding = finding;
    }
    const std::int64_t latest = analyser_.statistics().telegrams;
    if (isNew && !recent_.empty()) {
        const auto inMemory = std::ranges::lower_bound(telegrams, recent_.at(recent_.begin()).number);
        entry.awaited = inMemory == telegrams.end() ? latest : *inMemory;
    }
    if (entry.awaited && (isNew || latest >= *entry.awaited + kAround)) {
        keepTraffic(entry);
    }
}

void Journal::findNames() {
    std::vector<Bytes> identities;
    for (const capture::StationRecord& station : analyser_.statistics().stations) {
        if (const Bytes& data = station.diagnosis.data; !data.empty()) {
            identities.push_back({data[4], data[5]});
            bw::append(identities.back(), station.acceptedConfiguration.data);
        }
    }
    if (settings_.names && identities != named_) {
        names_ = settings_.names(analyser_.statistics());
        named_ = std::move(identities);
    }
}

void Journal::retire(Entry& entry, const Findings& present) {
    constexpr auto kTimeToJudge = 10s;
    const Finding& old = entry.finding;
    const bool isReplaced = std::ranges::any_of(present, [&](const Finding& other) {
        const bool isSameStation = old.station && other.isAbout(*old.station) && old.rule.isAbout(RuleTopic::Traffic);
        return (isNoise(old) && isNoise(other)) || (isSameStation && now_ - entry.begun < kTimeToJudge);
    });
    // Every master passes through Clear at its start, which shows only when it goes on to Operate.
    if (isReplaced || (old.rule == Rule::MasterClear && now_ - entry.begun < kTimeToJudge)) {
        pending_.incidents.erase(entry.id);
        pending_.traffic.erase(entry.id);
        pending_.withdrawn.push_back(entry.id);
    } else if (!old.isOver()) {
        entry.finding.course->went = now_;
        pending_.incidents[entry.id] = entry.finding;
    }
    isUrgent_ = true;
}

void Journal::keepTraffic(Entry& entry) {
    const std::int64_t middle = recent_.positionOf(*entry.awaited);
    std::vector<LoggedTelegram>& kept = pending_.traffic[entry.id] = {};
    for (std::int64_t position = std::max(middle - kAround, recent_.begin());
         position < std::min(middle + kAround + 1, recent_.end()); ++position) {
        kept.push_back({recent_.at(position).time, toBytes(recent_.at(position).raw)});
    }
    if (recent_.end() > middle + kAround) {
        entry.awaited.reset();
    }
}

Result<> Journal::flush() {
    constexpr auto kLongestWait = 5s;
    constexpr std::size_t kMostWaiting = 200;
    const bool isDue =
        source_ == Source::Live ? isUrgent_ || now_ >= nextFlush_ : pending_.traffic.size() >= kMostWaiting;
    if (!isDue) {
        return stored_;
    }
    pending_.listenedUntil = source_ == Source::Live && (began_ || gap_) ? std::optional(now_) : std::nullopt;
    nextFlush_ = now_ + kLongestWait;
    isUrgent_ = false;
    stored_ = settings_.sink(pending_);
    if (stored_) {
        pending_ = {};
    }
    while (pending_.traffic.size() > kMostWaiting) { // The disk is full, and memory must not fill up too.
        pending_.traffic.erase(pending_.traffic.begin());
    }
    return stored_;
}

Result<> Journal::finish() {
    if (began_) {
        judge();
    }
    for (Entry& entry : entries_) {
        if (entry.awaited) {
            keepTraffic(entry);
        }
    }
    pending_.listenedUntil = source_ == Source::Live && (began_ || gap_) ? std::optional(now_) : std::nullopt;
    BW_TRY(settings_.sink(pending_));
    pending_ = {};
    return {};
}

} // namespace bw::core
