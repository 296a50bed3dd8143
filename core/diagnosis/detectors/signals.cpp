#include "core/compile/described_signals.h"
#include "core/compile/device_profiles.h"
#include "core/compile/safety.h"
#include "core/diagnosis/detector.h"
#include "core/explain/drive_state.h"

#include <algorithm>

namespace bw::core {
namespace {

/// What the process data of drives, instruments and F-modules says is wrong.
class SignalDetector final : public Detector {
public:
    explicit SignalDetector(const Context& context) : Detector(context) {
        subscribe(&SignalDetector::onExchanged);
        subscribe(&SignalDetector::onPlanChanged);
        subscribe<capture::Silent>([this](const capture::Silent& event) { endAll(event.station, event.since.time); });
    }

private:
    /// A status byte of PA is bad below this.
    static constexpr std::uint8_t kUncertain = 0x40;
    /// An F-module starts passivated, until its host has talked with it.
    static constexpr int kSafetyStart = 50;

    struct Watched {
        FaultSubject subject;
        std::size_t offset; ///< of its status word or byte among the inputs
        bool isOpen = false;
    };
    struct Slave {
        std::vector<Watched> watched{};
        std::size_t inputBytes = 0;
        int exchanges = 0;
    };

    void onPlanChanged(const PlanChanged& event) {
        for (int address = 0; address < kBroadcast.value(); ++address) {
            const Station* station = plant().slaveAt(address);
            Slave fresh = station ? whatToWatchIn(*station) : Slave();
            fresh.exchanges = slaves_[address].exchanges;
            for (const Watched& old : std::exchange(slaves_[address], fresh).watched) {
                const auto same = std::ranges::find(slaves_[address].watched, old.subject, &Watched::subject);
                if (same != slaves_[address].watched.end()) {
                    same->isOpen = old.isOpen;
                } else {
                    close(old.subject, event.at.time);
                }
            }
            if (at(address).isExchanging) {
                look(address, {at(address).inputs.number, event.at.time});
            }
        }
    }

    /// A signal means what the device says, and what the user has chosen as its type. Its name is of no account.
    Slave whatToWatchIn(const Station& station) const {
        const SlaveLayout layout = layOut(station);
        Slave slave{.inputBytes = static_cast<std::size_t>(layout.lengths.inputBytes)};
        const auto watch = [&](FaultKind kind, std::size_t offset, std::size_t length) {
            if (offset + length <= slave.inputBytes &&
                std::ranges::count(slave.watched, offset, &Watched::offset) == 0) {
                slave.watched.push_back({{kind, {station.address}, {static_cast<std::uint8_t>(offset)}}, offset});
            }
        };
        AddressTable ranges;
        addRanges(ranges, *plant().names, station, layout);
        std::erase_if(ranges, [](const IoRange& range) { return range.direction != Direction::In; });
        for (const IoRange& range : ranges) {
            std::vector<Signal> meant = describedSignalsOf(station, range);
            std::ranges::copy(station.dp.ioAt(range.position).named, std::back_inserter(meant));
            for (const Signal& signal : meant) {
                if (signal.direction == Direction::In && signal.type == SignalType::DriveStatus) {
                    watch(DriveFault, range.offset + signal.byte, 2);
                } else if (signal.direction == Direction::In && hasStatus(signal.type)) {
                    watch(ValueBad, range.offset + signal.byte + valueLength(signal.type), 1);
                }
            }
        }
        for (const std::size_t offset : safetyStatusBytes(layout)) {
            watch(Passivated, offset, 1);
        }
        return slave;
    }

    void onExchanged(const capture::Exchanged& event) {
        Slave& slave = slaves_[event.station];
        if (slave.watched.empty() || event.isRefused) {
            return;
        }
        const bool hasJustSettled = slave.exchanges == kSafetyStart - 1;
        slave.exchanges = std::min(slave.exchanges + 1, kSafetyStart);
        if (event.hasNewData || hasJustSettled) {
            look(event.station, event.at);
        }
    }

    void look(int station, Moment now) {
        Slave& slave = slaves_[station];
        const Bytes& inputs = at(station).inputs.data;
        if (inputs.size() != slave.inputBytes) {
            return;
        }
        for (Watched& watched : slave.watched) {
            const bool isBad = showsFault(station, watched);
            if (isBad && !watched.isOpen) {
                open(watched.subject, now).details.count = inputs[watched.offset];
            } else if (!isBad && watched.isOpen) {
                close(watched.subject, now.time);
            }
            watched.isOpen = isBad;
        }
    }

    bool showsFault(int station, const Watched& watched) const {
        const std::uint8_t status = at(station).inputs.data[watched.offset];
        if (watched.subject.kind == ValueBad) {
            return status < kUncertain;
        }
        if (watched.subject.kind == Passivated) { // We are no F-host, so under us each stays passivated.
            return (status & profisafe::kFailSafeValues) != 0 && slaves_[station].exchanges >= kSafetyStart &&
                   at(station).master != plant().ownAddress;
        }
        return showsDriveFault(station, watched);
    }

    bool showsDriveFault(int station, const Watched& watched) const {
        const capture::StationRecord& heard = at(station);
        const std::uint16_t status = wordAt(heard.inputs.data, watched.offset);
        if (!has(status, profidrive::Status::Fault) && !has(status, profidrive::FcStatus::TripLock)) {
            return false;
        }
        // Working the dialect out takes long, and a drive's speed changes in every cycle.
        Verdict& verdict = verdicts_[station];
        if (verdict.offset != watched.offset || verdict.status != status || verdict.names != plant().names) {
            verdict = {watched.offset, status, plant().names,
                       isInFault(*plant().slaveAt(station), heard, watched.offset)};
        }
        return verdict.isFault;
    }

    static bool isInFault(const Station& slave, const capture::StationRecord& heard, std::size_t offset) {
        const Bytes userPrm = dp::decodeSetPrm(heard.acceptedParameters.data).value_or(dp::SetPrm()).userData;
        const profidrive::Dialect& dialect = cyclicDialectOf(slave, {.userPrm = userPrm});
        for (const profidrive::Axis& axis : axesOf(slave)) {
            const auto words = DriveWords::of(axis, dialect, heard.outputs.data, heard.inputs.data);
            if (words && axis.inputs.start == static_cast<int>(offset)) {
                return words->state() == profidrive::State::Fault;
            }
        }
        const profidrive::Words words = wordsOf(slave);
        return words != profidrive::Words::Unknown &&
               stateOf(words, wordAt(heard.inputs.data, offset)) == profidrive::State::Fault;
    }

    void endAll(int station, Time time) {
        slaves_[station].exchanges = 0;
        for (Watched& watched : slaves_[station].watched) {
            if (std::exchange(watched.isOpen, false)) {
                close(watched.subject, time);
            }
        }
    }

    struct Verdict {
        std::size_t offset = 0;
        std::uint16_t status = 0;
        std::shared_ptr<const Project> names{};
        bool isFault = false;
    };

    std::array<Slave, Address::kCount> slaves_{};
    mutable std::array<Verdict, Address::kCount> verdicts_{};
};

} // namespace

std::unique_ptr<Detector> detectSignals(const Detector::Context& context) {
    return std::make_unique<SignalDetector>(context);
}

} // namespace bw::core
