#include "core/monitor/journal.h"

#include "core/diagnosis/kinds.h"

#include <algorithm>

namespace bw::core {
namespace {

/// The disk may be full, and memory must not fill up too.
void trim(LogUpdate& update) {
    constexpr std::size_t kMostExcerpts = 200;
    constexpr std::size_t kMostIncidents = 10'000;
    constexpr std::size_t kMostSpans = 10'000;
    while (update.excerpts.size() > kMostExcerpts) {
        update.excerpts.erase(update.excerpts.begin());
    }
    while (update.entries.size() > kMostIncidents) {
        update.entries.erase(update.entries.begin());
    }
    for (auto& entry : update.entries) {
        auto& spans = entry.second.fault.spans;
        spans.erase(spans.begin(), spans.end() - static_cast<std::ptrdiff_t>(std::min(spans.size(), kMostSpans)));
    }
}

} // namespace

void Journal::beginRun() {
    constexpr std::size_t kRecentBytes = std::size_t{16} << 20;
    if (gap_) {
        gap_->spans.back().went = std::max(presentInstant(), gap_->spans.back().came);
        update().entries.insert_or_assign(gap_->id, LogUpdate::Entry{*gap_});
        gap_.reset();
    }
    endRun();
    updates_.push_back({++lastId_});
    incidents_.clear();
    recent_ = capture::Store(kRecentBytes);
    lastExcerpt_.reset();
}

void Journal::endRun() {
    for (const std::int64_t middle : std::exchange(awaited_, {})) {
        keepExcerpt(middle);
    }
    if (!updates_.empty()) {
        update().isOver = true;
    }
}

void Journal::beginListening(Faults present) {
    // What has lasted through a gap is in the run before, up to that gap.
    const Time earliest = updates_.empty() ? Time::min() : present.now;
    beginRun();
    std::erase_if(present.list, [](const Fault& fault) { return !fault.lasts(); });
    for (Fault& fault : present.list) {
        fault.spans = {fault.spans.back()};
    }
    earliest_ = earliest;
    note(std::move(present));
}

void Journal::beginCapture(const QString& fingerprint, Time shift) {
    beginRun();
    update().capture = fingerprint;
    shift_ = shift;
}

void Journal::interrupt(FaultKind kind, const QString& cause) {
    if (gap_) {
        return;
    }
    const Faults before = updates_.empty() ? Faults() : update().state;
    const Instant since =
        before.now > Time() ? std::min(before.timeOfDay(before.now), presentInstant()) : presentInstant();
    beginRun();
    const QByteArray text = cause.toUtf8();
    gap_ = Fault{{kind}, ++lastId_};
    gap_->details.data.assign(text.begin(), text.end());
    gap_->spans = {{since}};
    update().entries.emplace(gap_->id, *gap_);
}

void Journal::note(Faults changes) {
    for (Fault& fault : std::exchange(changes.list, {})) {
        if (!infoOf(fault.kind).isLogged()) {
            continue;
        }
        LogUpdate::Entry* entry = nullptr;
        for (Fault::Span span : std::exchange(fault.spans, {})) {
            span.came = std::max(span.came, earliest_);
            auto known = incidents_.find(fault.id);
            if (known == incidents_.end() || known->second.went < span.came - kFoldingTime) {
                known =
                    incidents_.insert_or_assign(fault.id, Incident{++lastId_, {}, excerptAround(span.telegram)}).first;
                entry = nullptr;
            }
            known->second.went = span.went;
            if (!entry) {
                entry = &entryFor(fault, known->second);
            }
            std::vector<Fault::Span>& spans = entry->fault.spans;
            if (!spans.empty() && spans.back().came == span.came) {
                spans.pop_back();
            }
            spans.push_back(span);
        }
    }
    std::erase_if(incidents_, [&](const auto& entry) { return entry.second.went < changes.now - kFoldingTime * 2; });

    if (shift_ != Time()) {
        changes.clockSteps.insert(changes.clockSteps.begin(), {Time::min(), -shift_});
    }
    update().state = std::move(changes);
    std::erase_if(awaited_, [this](std::int64_t middle) {
        const bool isWhole = recent_.end() > recent_.positionOf(middle) + kAround;
        if (isWhole) {
            keepExcerpt(middle);
        }
        return isWhole;
    });
}

/// `fault` has no occurrences.
LogUpdate::Entry& Journal::entryFor(const Fault& fault, const Incident& incident) {
    LogUpdate::Entry& entry = update().entries[incident.id];
    std::vector<Fault::Span> waiting = std::move(entry.fault.spans);
    entry = {fault, incident.excerpt};
    entry.fault.id = incident.id;
    entry.fault.spans = std::move(waiting);
    return entry;
}

std::int64_t Journal::excerptAround(std::int64_t number) {
    // A fault that is older than the telegrams in memory gets the latest, or else the first that come.
    const std::int64_t latest = recent_.empty() ? 0 : recent_.at(recent_.end() - 1).number;
    const std::int64_t middle =
        recent_.empty() || number < recent_.at(recent_.begin()).number ? latest : std::min(number, latest);
    if (!lastExcerpt_ || std::abs(*lastExcerpt_ - middle) > kAround / 2) {
        lastExcerpt_ = middle;
        awaited_.push_back(middle);
        keepExcerpt(middle);
    }
    return *lastExcerpt_;
}

void Journal::keepExcerpt(std::int64_t middle) {
    if (recent_.empty()) {
        return;
    }
    const std::int64_t position = recent_.positionOf(middle);
    std::vector<LoggedTelegram>& kept = update().excerpts[middle] = {};
    for (std::int64_t next = std::max(position - kAround, recent_.begin());
         next < std::min(position + kAround + 1, recent_.end()); ++next) {
        const capture::Telegram telegram = recent_.at(next);
        kept.push_back({telegram.time + shift_, toBytes(telegram.raw)});
    }
}

std::size_t Journal::waiting() const {
    std::size_t count = 0;
    for (const LogUpdate& update : updates_) {
        count += update.excerpts.size() * 2 * kAround;
        for (const auto& entry : update.entries) {
            count += entry.second.fault.spans.size();
        }
    }
    return count;
}

Result<> Journal::flush() {
    if (gap_) {
        update().state.now = presentInstant();
    }
    while (!updates_.empty()) {
        LogUpdate& oldest = updates_.front();
        if (Result<> stored = sink_(oldest); !stored) {
            std::ranges::for_each(updates_, trim);
            return stored;
        }
        if (updates_.size() == 1) {
            oldest.entries.clear();
            oldest.excerpts.clear();
            break;
        }
        updates_.pop_front();
    }
    return {};
}

Result<> Journal::finish() {
    if (updates_.empty()) {
        return {};
    }
    endRun();
    // What lasts on a live bus is not known to have ended, until the next listener finds the gap.
    update().isOver = !update().capture.isEmpty();
    return flush();
}

} // namespace bw::core
