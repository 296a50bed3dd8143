#include "core/captures/signal_changes.h"

#include "core/base/clock.h"
#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/compile/compile.h"
#include "core/compile/signals.h"
#include "core/recover/from_traffic.h"

#include <algorithm>

namespace bw::core {
namespace {

void addUndescribed(Project& names, const capture::Statistics& traffic) {
    for (const FoundSlave& found : foundIn(traffic).slaves) {
        const Station* known = names.at(found.address.value());
        if (!known) {
            names.add(stationOf(found, nullptr));
        } else if (known->isDpSlave() && !known->gsd && known->dp.cfg.empty()) {
            names.find(known->id)->dp = stationOf(found, nullptr).dp;
        }
    }
}

} // namespace

Result<SignalChanges> SignalChanges::of(const capture::Statistics& traffic, Project names, const QStringList& wanted) {
    addUndescribed(names, traffic);
    const AddressTable table = compile(names).addresses;
    SignalChanges changes;
    changes.origin_ = traffic.origin();
    for (const IoRange& range : table) {
        Side& side = changes.sides_[{range.station, range.direction}];
        side.length = std::max<std::size_t>(side.length, range.offset + range.length);
        if (!wanted.isEmpty()) {
            continue;
        }
        for (const Signal& signal : signalsOf(names, range)) {
            changes.follow(range, signal);
        }
    }
    for (const QString& name : wanted) {
        const auto found = signalsCalled(names, table, name);
        if (found.empty()) {
            return failure(compose(
                tr("There is no signal \"%1\". Give its name in the project, or an address such as I4.0."), name));
        }
        for (const auto& [range, signal] : found) {
            changes.follow(range, signal);
        }
    }

    // Values that are cut from data of another length would be wrong.
    for (const auto& [key, side] : changes.sides_) {
        const auto& [station, direction] = key;
        const bool isOnBus = station >= 0 && station < kBroadcast.value();
        const auto length =
            direction == Direction::In ? &capture::StationRecord::inputBytes : &capture::StationRecord::outputBytes;
        const auto heard = isOnBus ? traffic.stations.at(station).*length : std::nullopt;
        if (!side.followed.empty() && heard.value_or(0) > 0 && heard != side.length) {
            changes.findings_.push_back(
                {Severity::Warning,
                 Rule::LengthMismatch,
                 compose(
                     direction == Direction::In
                         ? tr("%1 has %2 bytes of inputs on the bus and %3 in the project, so those are left out.")
                         : tr("%1 has %2 bytes of outputs on the bus and %3 in the project, so those are left out."),
                     labelOf(station, &names), *heard, side.length),
                 {},
                 station});
        }
    }
    return changes;
}

void SignalChanges::follow(const IoRange& range, const Signal& signal) {
    sides_[{range.station, range.direction}].followed.push_back(followed_.size());
    followed_.push_back({range, signal});
}

void SignalChanges::note(const capture::Telegram& telegram) {
    if (telegram.service != capture::Service::DataExchange) {
        return;
    }
    const bool isReply = telegram.has(capture::Summary::Reply);
    const auto side =
        sides_.find({isReply ? telegram.source : telegram.destination, isReply ? Direction::In : Direction::Out});
    const ByteView data = telegram.data();
    if (side == sides_.end() || data.size() != side->second.length || std::ranges::equal(data, side->second.data)) {
        return;
    }
    side->second.data = toBytes(data);
    for (const std::size_t index : side->second.followed) {
        Followed& it = followed_[index];
        const auto value = valueOf(it.signal, it.range.in(data));
        const bool isBit = it.signal.type == SignalType::Bit;
        if (!value || (it.value && (isBit ? it.value->number == value->number : it.value->bytes == value->bytes))) {
            continue;
        }
        it.value = value;
        hasTooMany_ = hasTooMany_ || changes_.size() >= kMost;
        if (!hasTooMany_) {
            changes_.push_back({telegram.time, telegram.number, index, *value});
        }
    }
}

Result<> SignalChanges::check() const {
    if (hasTooMany_) {
        return failure(
            compose(tr("The signals change more than %1 times, which is the limit. Choose some of them."), kMost));
    }
    return {};
}

std::optional<double> SignalChanges::secondsOf(const Change& change) const {
    return origin_ ? std::optional(std::chrono::duration<double>(change.time - *origin_).count()) : std::nullopt;
}

std::vector<QStringList> SignalChanges::rows() const {
    std::vector<QStringList> rows{
        {tr("Telegram"), tr("Time"), tr("Station"), tr("Address"), tr("Signal"), tr("Value")}};
    for (const Change& change : changes_) {
        const Followed& it = followed_[change.followed];
        rows.push_back({toText(change.telegram), origin_ ? clockText(change.time) : QString(), toText(it.range.station),
                        addressText(it.range, it.signal), it.signal.name, change.value.text()});
    }
    return rows;
}

Json SignalChanges::toJson() const {
    Json list = Json::array();
    for (const Change& change : changes_) {
        const Followed& it = followed_[change.followed];
        list.push_back({{"time", origin_ ? Json(isoText(change.time)) : Json()},
                        {"seconds", secondsOf(change)},
                        {"telegram", change.telegram},
                        {"station", it.range.station},
                        {"name", it.signal.name},
                        {"direction", keyOf(it.signal.direction)},
                        {"value", change.value.number},
                        {"scaled", change.value.scaled},
                        {"unit", it.signal.unit},
                        {"status", change.value.status}});
    }
    return list;
}

Result<> SignalChanges::writeCsv(const QString& path) const {
    constexpr int kDigits = 10;
    constexpr int kDecimalsOfSeconds = 6;
    std::vector<QStringList> rows{{"time", "seconds", "telegram", "station", "address", "name", "direction", "value",
                                   "scaled", "unit", "status"}};
    for (const Change& change : changes_) {
        const Followed& it = followed_[change.followed];
        const SignalValue& value = change.value;
        rows.push_back({origin_ && hasDate(change.time) ? isoText(change.time) : QString(),
                        origin_ ? numberText(*secondsOf(change), kDecimalsOfSeconds) : QString(),
                        toText(change.telegram), toText(it.range.station), addressText(it.range, it.signal),
                        it.signal.name, keyOf(it.signal.direction), roundedText(value.number, kDigits),
                        value.scaled ? roundedText(*value.scaled, kDigits) : QString(), it.signal.unit,
                        value.status ? paStatusText(*value.status) : QString()});
    }
    return writeFile(path, core::writeCsv(rows));
}

} // namespace bw::core
