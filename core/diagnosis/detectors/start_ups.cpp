#include "core/diagnosis/detector.h"
#include "core/diagnosis/start_checks.h"
#include "core/explain/diagnosis.h"

namespace bw::core {
namespace {

/// Start-ups that are refused, that come to nothing, or that a master never begins.
class StartUpDetector final : public Detector {
public:
    explicit StartUpDetector(const Context& context) : Detector(context) {
        subscribe(&StartUpDetector::onStartUp);
        subscribe(&StartUpDetector::onDiagnosed);
        subscribe(&StartUpDetector::onAnswered);
        subscribe(&StartUpDetector::onParameterised);
        subscribe(&StartUpDetector::onPlanChanged);
        subscribe<capture::Silent>([this](const capture::Silent& event) { end(event.station, event.since.time); });
    }

private:
    static constexpr int kFewestLapses = 3;
    static constexpr int kSteadyRefusals = 3;
    static constexpr int kFewestQuestions = 20;
    /// A master that still tries does so within this time.
    static constexpr std::chrono::seconds kLongestPause{10};

    struct Slave {
        int lapses = 0;
        int questions = 0; ///< for its diagnosis, by a master that does not go on to start it
        Moment since{};
        Bytes earlierConfiguration{};
        Bytes checkedConfiguration{};
        FaultSubject refusal{RefusedStart};
        Bytes lastKey{};
        int likeRefusals = 0; ///< in a row
        std::optional<Time> lastTry{};
        bool hasFault = false;
    };

    void onStartUp(const capture::StartUp& event) {
        using enum capture::StartUp::Outcome;
        Slave& slave = slaves_[event.station];
        if (event.outcome == Started) {
            end(event.station, event.at.time);
            slave.earlierConfiguration = at(event.station).configuration.data;
            checkIdentifiers(event.station, event.at);
        } else if (event.outcome == Refused) {
            slave.lapses = 0;
            close({LapsedStart, {event.station}}, event.at.time);
            const Bytes& diagnosis = at(event.station).diagnosis.data;
            describe(count(refusalOf(event.station, diagnosis, event.at.time), event.at), diagnosis);
        } else if (++slave.lapses == 1) {
            slave.since = event.at;
        } else if (slave.lapses >= kFewestLapses) {
            slave.hasFault = true;
            open({LapsedStart, {event.station}}, slave.since);
        }
    }

    /// A master that is given other parameters or modules has a new fault, which ends the one before. One that sends
    /// something else with each try has not.
    const FaultSubject& refusalOf(int station, ByteView diagnosis, Time now) {
        const dp::Diagnosis flags = dp::decodeDiagnosis(diagnosis).value_or(dp::Diagnosis());
        const bool isOfParameters = flags.has(dp::Flag::PrmFault) || flags.has(dp::Flag::NotSupported);
        Bytes key{static_cast<std::uint8_t>(isOfParameters)};
        bw::append(key, (isOfParameters ? at(station).parameters : at(station).configuration).data);

        Slave& slave = slaves_[station];
        const bool isAsLastTime = std::exchange(slave.lastKey, key) == key;
        const bool isOfOtherTelegram = slave.refusal.key.empty() || slave.refusal.key.front() != key.front();
        if (isOfOtherTelegram || (!isAsLastTime && (slave.likeRefusals >= kSteadyRefusals || !slave.hasFault))) {
            close(slave.refusal, now);
            slave.refusal = {RefusedStart, {station}, key};
        }
        slave.likeRefusals = isAsLastTime ? std::min(slave.likeRefusals + 1, kSteadyRefusals) : 1;
        return slave.refusal;
    }

    void describe(Fault& fault, ByteView diagnosis) {
        const int station = fault.stations.front();
        const capture::StationRecord& heard = at(station);
        slaves_[station].hasFault = true;
        fault.details = {.data = toBytes(diagnosis),
                         .parameters = heard.parameters.data,
                         .configuration = heard.configuration.data,
                         .actualConfiguration = heard.actualConfiguration.data,
                         .earlierConfiguration = slaves_[station].earlierConfiguration};
        fault.telegrams.clear();
        for (const capture::Seen* seen :
             {&heard.parameters, &heard.configuration, &heard.actualConfiguration, &heard.diagnosis}) {
            if (*seen) {
                fault.telegrams.push_back(seen->number);
            }
        }
    }

    void onAnswered(const capture::Answered& event) {
        Fault* fault =
            event.reply.service == capture::Service::GetCfg ? lasting(slaves_[event.reply.source].refusal) : nullptr;
        if (fault) {
            describe(*fault, Bytes(fault->details.data));
        }
    }

    void onParameterised(const capture::Parameterised& event) {
        Slave& slave = slaves_[event.station];
        slave.lastTry = event.at.time;
        if (std::exchange(slave.questions, 0) >= kFewestQuestions) {
            close({NeverStarted, {event.station}}, event.at.time);
        }
    }

    void onDiagnosed(const capture::Diagnosed& event) {
        Slave& slave = slaves_[event.station];
        if (plant().isAskedInPassing(event.master, event.station)) {
            if (!slave.lastTry || event.at.time - *slave.lastTry > kLongestPause) {
                noteLeftOver(event);
            }
        } else if (event.diagnosis.has(dp::Flag::PrmReq) && at(event.master).isInClear.has_value()) {
            if (slave.questions == 0 && slave.lapses == 0) {
                slave.since = event.at;
            }
            ++slave.questions;
            if (slave.questions == kFewestQuestions) {
                slave.hasFault = true;
                open({NeverStarted, {event.station}}, slave.since).details = {.other = event.master,
                                                                              .data = toBytes(event.bytes)};
            }
        }
    }

    /// We have asked a slave that no master is trying to start. It still shows how its last start ended.
    void noteLeftOver(const capture::Diagnosed& event) {
        if (refusedItsStart(event.diagnosis) || event.diagnosis.has(dp::Flag::NotSupported)) {
            describe(open(refusalOf(event.station, event.bytes, event.at.time), event.at), event.bytes);
        } else {
            end(event.station, event.at.time);
        }
    }

    void end(int station, Time time) {
        Slave& slave = slaves_[station];
        slave.lapses = slave.questions = 0;
        if (std::exchange(slave.hasFault, false)) {
            close(slave.refusal, time);
            for (const FaultKind kind : {LapsedStart, NeverStarted}) {
                close({kind, {station}}, time);
            }
        }
    }

    /// Some slaves check only the total length, and then use the data otherwise than their master means it.
    void checkIdentifiers(int station, Moment now) {
        const capture::StationRecord& heard = at(station);
        const Bytes& cfg = heard.acceptedConfiguration.data;
        const auto ident = heard.ident();
        if (!ident || cfg.empty() || std::exchange(slaves_[station].checkedConfiguration, cfg) == cfg) {
            return;
        }
        const GsdHandle file = fileWithIdent(plant().slaveAt(station), *ident);
        if (file && !file->device.modules.empty() && !fitsModulesOf(file->device, cfg)) {
            open({ForeignIdentifiers, {station}}, {heard.acceptedConfiguration.number, now.time}).details = {
                .ident = *ident, .configuration = cfg};
        } else {
            close({ForeignIdentifiers, {station}}, now.time);
        }
    }

    void onPlanChanged(const PlanChanged& event) {
        for (int station = 0; station < kBroadcast.value(); ++station) {
            slaves_[station].checkedConfiguration.clear();
            checkIdentifiers(station, event.at);
        }
    }

    std::array<Slave, Address::kCount> slaves_{};
};

} // namespace

std::unique_ptr<Detector> detectStartUps(const Detector::Context& context) {
    return std::make_unique<StartUpDetector>(context);
}

} // namespace bw::core
