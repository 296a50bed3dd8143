#include "core/diagnosis/detector.h"

#include <map>

namespace bw::core {
namespace {

/// Two masters that want one slave. The second sets its parameters too, or waits for it by asking for its diagnosis.
class CompetitionDetector final : public Detector {
public:
    explicit CompetitionDetector(const Context& context) : Detector(context) {
        subscribe(&CompetitionDetector::onParameterised);
        subscribe(&CompetitionDetector::onDiagnosed);
        subscribe(&CompetitionDetector::onCycle);
        subscribe(&CompetitionDetector::onTick);
        subscribe<capture::Controlled>([this](const capture::Controlled& event) { class1_.set(event.master); });
    }

private:
    /// One change of hands is a handover.
    static constexpr int kFewestChanges = 2;
    /// A controller that only looks at another's slave asks less often.
    static constexpr int kFewestQuestions = 10;
    static constexpr std::chrono::seconds kLongestPause{10};

    struct Contest {
        std::optional<int> lastMaster{};
        int changes = 0;
        int questions = 0;
        Moment since{};
        Time last{};
        std::optional<FaultSubject> open{};
    };

    void onCycle(const capture::Cycle& cycle) {
        // Without an answer, it may be another master's request, damaged so that its checksum still fits.
        if (cycle.service == capture::Service::DataExchange && cycle.answers > 0) {
            class1_.set(cycle.master);
            noteClaim(cycle.station, cycle.master, cycle.start);
        }
    }

    void onParameterised(const capture::Parameterised& event) {
        class1_.set(event.master);
        noteClaim(event.station, event.master, event.at);
    }

    void noteClaim(int station, int master, Moment moment) {
        Contest& contest = contests_[station];
        const int before = std::exchange(contest.lastMaster, master).value_or(master);
        if (before == master) {
            return;
        }
        noteSign(station, moment);
        if (++contest.changes >= kFewestChanges && !contest.open) {
            accuse(station, Compete, master, before);
        }
    }

    void onDiagnosed(const capture::Diagnosed& event) {
        const auto owner = event.diagnosis.owner;
        if (!owner || owner->value() == event.master) {
            return;
        }
        Contest& contest = contests_[event.station];
        if (event.master == plant().ownAddress) {
            if (plant().ownSlaves.test(event.station)) {
                noteSign(event.station, event.at);
                accuse(event.station, Locked, owner->value(), event.master);
            }
        } else if (class1_.test(event.master)) {
            noteSign(event.station, event.at);
            if (++contest.questions >= kFewestQuestions && !contest.open &&
                at(event.station).master == owner->value()) {
                accuse(event.station, Compete, owner->value(), event.master);
            }
        }
    }

    void noteSign(int station, Moment moment) {
        Contest& contest = contests_[station];
        if (!contested_.test(station)) {
            contest.since = moment;
        }
        contested_.set(station);
        contest.last = moment.time;
    }

    void accuse(int station, FaultKind kind, int owner, int rival) {
        Contest& contest = contests_[station];
        if (!contest.open) {
            contest.open = {kind, {station}};
            open(*contest.open, contest.since).details.others = {owner, rival};
        }
    }

    void onTick(const capture::Tick& tick) {
        for (const int station : addressesIn(contested_)) {
            Contest& contest = contests_[station];
            const bool isOurs = contest.open && contest.open->kind == Locked &&
                                (at(station).master == plant().ownAddress || !plant().ownSlaves.test(station));
            if (isOurs || tick.at.time - contest.last > kLongestPause) {
                if (contest.open) {
                    close(*contest.open, contest.last);
                }
                contest = {contest.lastMaster};
                contested_.reset(station);
            }
        }
    }

    std::array<Contest, Address::kCount> contests_{};
    StationSet contested_;
    StationSet class1_; ///< masters that have shown that they run slaves
};

} // namespace

std::unique_ptr<Detector> detectCompetition(const Detector::Context& context) {
    return std::make_unique<CompetitionDetector>(context);
}

} // namespace bw::core
