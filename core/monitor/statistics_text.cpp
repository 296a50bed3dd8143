#include "core/monitor/statistics_text.h"

#include "core/base/text.h"
#include "core/explain/slave_state.h"

namespace bw::core {
namespace {

using capture::StationRecord;

double microsecondsOf(capture::Time time) {
    return std::chrono::duration<double, std::micro>(time).count();
}

QString spanText(const capture::DurationStats& span, bool isTimed) {
    const auto text = [](capture::Time time) { return millisecondsText(microsecondsOf(time) / 1000); };
    return span.count == 0 || !isTimed
               ? "-"
               : compose(tr("%1 (%2 to %3)"), text(span.mean()), text(span.shortest), text(span.longest));
}

Json spanJson(const capture::DurationStats& span, bool isTimed) {
    if (span.count == 0 || !isTimed) {
        return {};
    }
    return {{"mean_us", microsecondsOf(span.mean())},
            {"shortest_us", microsecondsOf(span.shortest)},
            {"longest_us", microsecondsOf(span.longest)}};
}

/// Empty for a master, and for a station that shows nothing of DP.
std::optional<SlaveState> stateOf(const StationRecord& station) {
    if (station.isSilent) {
        return SlaveState::Missing;
    }
    if (station.isExchanging) {
        return SlaveState::DataExchange;
    }
    const auto diagnosis = dp::decodeDiagnosis(
        (station.isRefusing && station.refusingDiagnosis ? station.refusingDiagnosis : station.diagnosis).data);
    if (station.isRefusing && !station.refusingDiagnosis) {
        return SlaveState::BadAnswer;
    }
    return diagnosis ? std::optional(core::stateOf(*diagnosis)) : std::nullopt;
}

std::optional<int> identOf(const StationRecord& station) {
    const auto diagnosis = dp::decodeDiagnosis(station.diagnosis.data);
    return diagnosis ? std::optional<int>(diagnosis->ident) : std::nullopt;
}

} // namespace

std::vector<QStringList> busRows(const capture::Statistics& statistics) {
    std::vector<QStringList> rows{{tr("Telegrams"), toText(statistics.telegrams)},
                                  {tr("Illegals"), toText(statistics.countedIllegals())}};
    if (statistics.glitches > 0) {
        rows.push_back({tr("Stray 00 or FF"), toText(statistics.glitches)});
    }
    if (statistics.isTimed) {
        rows.push_back({tr("Duration"),
                        compose(tr("%1 s"), QString::number(microsecondsOf(statistics.duration()) / 1e6, 'f', 3))});
    }
    if (const auto load = statistics.load()) {
        rows.push_back(
            {tr("Bus load"), compose(statistics.rate ? tr("%1 % at %2") : tr("%1 % at %2, as the time stamps suggest"),
                                     qRound(*load * 100), *statistics.likelyRate())});
    }
    QStringList masters;
    for (const std::uint8_t master : statistics.tokenOrder()) {
        masters << toText(master);
    }
    if (!masters.isEmpty()) {
        rows.push_back({tr("Token order"), masters.join(" → ")});
        rows.push_back({tr("Token rotation"), spanText(statistics.stations.at(statistics.tokenOrder().front()).rotation,
                                                       statistics.isTimed)});
    }
    return rows;
}

std::vector<QStringList> stationRows(const capture::Statistics& statistics, const Project* project) {
    std::vector<QStringList> rows{{tr("Station"), tr("State"), tr("Ident"), tr("Lost"), tr("Syncs"), tr("Repeats"),
                                   tr("Illegals"), tr("Refusals"), tr("Diagnoses"), tr("Cycle")}};
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const StationRecord& station = statistics.stations.at(address);
        if (!station.isKnown()) {
            continue;
        }
        const Station* planned = project ? project->at(address) : nullptr;
        const QString role = station.isInClear == true ? tr("master, in Clear") : tr("master");
        const QString otherwise = station.isMaster ? role : tr("present");
        rows.push_back({compose("%1  %2", address, planned ? planned->title() : QString()).trimmed(),
                        stateOf(station) ? textOf(*stateOf(station)) : otherwise,
                        identOf(station) ? identText(*identOf(station)) : "-", toText(station.lost.count),
                        toText(station.syncs.count),
                        station.longestRepeats > 1
                            ? compose(tr("%1 (%2 in a row)"), station.repeats.count, station.longestRepeats)
                            : toText(station.repeats.count),
                        toText(station.illegals.count), toText(station.refusals.count), toText(station.diagnoses),
                        spanText(station.cycle, statistics.isTimed)});
    }
    return rows;
}

Json toJson(const capture::Statistics& statistics) {
    const auto order = statistics.tokenOrder();
    const auto rate = statistics.likelyRate();
    Json json{{"telegrams", statistics.telegrams},
              {"illegals", statistics.countedIllegals()},
              {"glitches", statistics.glitches},
              {"seconds", statistics.isTimed ? Json(microsecondsOf(statistics.duration()) / 1e6) : Json()},
              {"baud", rate ? Json(bitsPerSecond(*rate)) : Json()},
              {"load", statistics.load()},
              {"token_order", order},
              {"token_rotation",
               order.empty() ? Json() : spanJson(statistics.stations.at(order.front()).rotation, statistics.isTimed)},
              {"stations", Json::array()}};
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (const StationRecord& station = statistics.stations.at(address); station.isKnown()) {
            json["stations"].push_back({{"address", address},
                                        {"type", station.isMaster ? "master" : "slave"},
                                        {"state", stateOf(station) ? Json(keyOf(*stateOf(station))) : Json()},
                                        {"ident", identOf(station)},
                                        {"lost", station.lost.count},
                                        {"repeats", station.repeats.count},
                                        {"longest_repeats", station.longestRepeats},
                                        {"syncs", station.syncs.count},
                                        {"illegals", station.illegals.count},
                                        {"refusals", station.refusals.count},
                                        {"diagnoses", station.diagnoses},
                                        {"cycle", spanJson(station.cycle, statistics.isTimed)}});
        }
    }
    return json;
}

} // namespace bw::core
