#include "core/monitor/observer.h"

#include "core/diagnosis/names.h"

#include <algorithm>

namespace bw::core {
namespace {

/// The user may have added a GSD file meanwhile.
constexpr std::chrono::seconds kLookAgain{30};

} // namespace

Observer::Observer(Link& link)
    : link_(link),
      diagnosis_(std::make_shared<BusDiagnosis>()),
      reception_(link, {std::bind_front(&Observer::note, this),
                        [this](Time until) { diagnosis_->analyser().noteSilenceUntil(until); },
                        [this](Time from, Time until) { diagnosis_->analyser().noteStall(from, until); }}),
      tap_(link.tap().listen(std::bind_front(&Observer::hear, this))) {
    diagnosis_->analyser().source() = {.rate = reception_.rate(), .isExact = reception_.isExact(), .wire = link.wire()};
    followLink();
}

void Observer::continueWith(std::shared_ptr<BusDiagnosis> earlier) {
    earlier->analyser().source() = diagnosis_->analyser().source();
    earlier->analyser().noteHole();
    diagnosis_ = std::move(earlier);
    faults_.reset();
}

std::shared_ptr<Observer::Listener> Observer::listen(Listener listener) {
    auto kept = std::make_shared<Listener>(std::move(listener));
    std::erase_if(listeners_, [](const auto& old) { return old.expired(); });
    listeners_.emplace_back(kept);
    return kept;
}

void Observer::hear(ByteView bytes, BitTime end) {
    if (link_.master().presence() == fdl::Master::Presence::InRing) {
        diagnosis_->setOwnAddress(link_.address());
    }
    reception_.hear(bytes, end);
    if (end < nextTick_) {
        return;
    }
    nextTick_ = end + toBitTime(capture::Tick::kInterval, reception_.rate());
    followLink();
    searchNamesIfDue();
    for (const auto& known : listeners_) {
        if (const auto listener = known.lock()) {
            listener->tick();
        }
    }
}

void Observer::note(const capture::Packet& packet) {
    const capture::Telegram telegram = diagnosis_->analyser().note(packet);
    for (const auto& known : listeners_) {
        if (const auto listener = known.lock()) {
            listener->telegram(telegram);
        }
    }
}

void Observer::followLink() {
    const auto& plan = link_.latestProject();
    if (plan != diagnosis_->plant().plan) {
        diagnosis_->analyser().source().wire = link_.wire();
        diagnosis_->setProjects(plan, nullptr);
        named_.reset();
    }
    if (search_ && search_->names.wait_for(std::chrono::seconds()) == std::future_status::ready) {
        Project names = search_->names.get();
        const auto& old = diagnosis_->plant().names;
        if (search_->plan == plan && !(old && *old == names)) {
            diagnosis_->setProjects(plan, std::make_shared<const Project>(std::move(names)));
        }
        search_.reset();
    }
}

void Observer::searchNamesIfDue() {
    if (search_ || !link_.findGsd()) {
        return;
    }
    std::vector<Bytes> identities = identitiesIn(diagnosis_->traffic());
    if (std::ranges::all_of(identities, &Bytes::empty) ||
        (identities == named_ && link_.timeSince(lastSearch_) < kLookAgain)) {
        return;
    }
    named_ = std::move(identities);
    lastSearch_ = link_.master().now();

    const auto& plan = diagnosis_->plant().plan;
    auto search = [plan, known = diagnosis_->plant().names, heard = diagnosis_->traffic(), findGsd = link_.findGsd()] {
        const Project given = plan ? *plan : Project();
        const auto fileOf = [&](int ident) {
            if (!known) {
                return findGsd(ident);
            }
            for (const Station& station : known->stations) {
                for (const GsdHandle& file : {station.gsd, station.textsFrom}) {
                    if (file && file->device.ident() == ident) {
                        return file;
                    }
                }
            }
            return findGsd(ident);
        };
        const auto filesOf = [&](const std::set<int>& idents) -> Result<std::vector<GsdHandle>> {
            std::vector<GsdHandle> files;
            std::ranges::transform(idents, std::back_inserter(files), fileOf);
            std::erase(files, nullptr);
            return files;
        };
        return namesFor(heard, given, filesOf).value_or(given);
    };
    search_.emplace(plan, link_.backgroundWork().use(), std::async(std::launch::async, std::move(search)));
}

Time Observer::now() const {
    return std::max(diagnosis_->traffic().now, reception_.stampOf(link_.master().now()));
}

Task<> Observer::awaitNames() {
    for (int round = 0; round < 2; ++round) { // The first may have begun before the last devices were heard.
        followLink();
        searchNamesIfDue();
        co_await link_.until([this] {
            followLink();
            return !search_;
        });
    }
}

std::shared_ptr<const capture::Statistics> Observer::traffic() {
    return std::make_shared<const capture::Statistics>(diagnosis_->traffic());
}

std::shared_ptr<const Faults> Observer::faults() {
    constexpr std::chrono::seconds kLongestKept{1};
    followLink();
    if (!faults_ || faultsRevision_ != diagnosis_->revision() || faults_->names != diagnosis_->plant().names ||
        diagnosis_->traffic().now - faults_->now > kLongestKept) {
        faults_ = std::make_shared<const Faults>(diagnosis_->faults());
        faultsRevision_ = diagnosis_->revision();
    }
    return faults_;
}

Task<GsdHandle> Observer::fileFor(int ident) {
    const auto known = files_.find(ident);
    if (link_.findGsd() &&
        (known == files_.end() || (!known->second.file && link_.timeSince(known->second.at) > kLookAgain))) {
        GsdHandle file;
        co_await offBusThread(link_, [&] { file = link_.findGsd()(ident); });
        files_[ident] = {file, link_.master().now()};
    }
    co_return files_[ident].file;
}

} // namespace bw::core
