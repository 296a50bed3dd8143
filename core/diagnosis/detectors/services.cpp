#include "core/diagnosis/detector.h"

#include <algorithm>
#include <map>

namespace bw::core {
namespace {

/// Services that a station ignores or keeps refusing, and protocols that are not ours.
class ServiceDetector final : public Detector {
public:
    explicit ServiceDetector(const Context& context) : Detector(context) {
        subscribe(&ServiceDetector::onIgnored);
        subscribe(&ServiceDetector::onAnswered);
        subscribe(&ServiceDetector::onReceived);
        subscribe(&ServiceDetector::onTick);
        subscribe<capture::Finish>([this](const capture::Finish& event) { findForeignFms(event.at); });
    }

private:
    static constexpr int kFewestIgnored = 2;
    static constexpr int kFewestRefusals = 3;
    /// A tool that explores a device is refused too, but does not ask the same again and again.
    static constexpr int kFewestRecordRefusals = 10;
    /// Some slaves refuse everything while they boot.
    static constexpr std::chrono::seconds kSlowStart{5};
    static constexpr std::chrono::seconds kSameTrouble{30};

    struct Trouble {
        std::vector<Moment> heldBack{};
        Time last{};
        bool isOpen = false;
    };

    /// Counts it, and reports it once it has happened `fewest` times.
    Fault* note(const FaultSubject& subject, Moment moment, int fewest) {
        Trouble& trouble = troubles_[subject];
        trouble.last = moment.time;
        trouble.heldBack.push_back(moment);
        trouble.isOpen = trouble.isOpen || std::ssize(trouble.heldBack) >= fewest;
        if (!trouble.isOpen) {
            return nullptr;
        }
        Fault* fault = nullptr;
        for (const Moment earlier : std::exchange(trouble.heldBack, {})) {
            fault = &count(subject, earlier);
        }
        return fault;
    }

    void onIgnored(const capture::Ignored& event) {
        if (at(event.station).askedBy != plant().ownAddress) {
            note({ServiceMissing, {event.station}, keyOf(event.service)}, event.at, kFewestIgnored);
        }
    }

    /// Its name, as the numbers of the services may change from one release to the next.
    static Bytes keyOf(capture::Service service) { return {nameOf(service).begin(), nameOf(service).end()}; }

    void onAnswered(const capture::Answered& event) {
        using enum capture::Service;
        constexpr std::uint8_t kError = 0x80;
        // The first is a drive's "not yet", and the others say that the slave is busy.
        constexpr std::array<std::uint8_t, 3> kTryAgain{0xB5, 0xC2, 0xC3};

        const capture::Telegram& reply = event.reply;
        const ByteView data = reply.data();
        if (!plant().expects(reply.destination, reply.source)) {
            return;
        }
        const bool isOfStartUp = reply.service == SlaveDiag || reply.service == SetPrm || reply.service == ChkCfg;
        if (isOfStartUp && reply.isRefusal()) {
            if (Fault* fault =
                    note({ServiceRefused, {reply.source}, keyOf(reply.service)}, event.at, kFewestRefusals)) {
                fault->details.limit = kSlowStart;
            }
        } else if ((reply.service == Dpv1Read || reply.service == Dpv1Write) && data.size() == 4 &&
                   (data[0] & kError) != 0 && std::ranges::count(kTryAgain, data[2]) == 0 &&
                   reply.destination != plant().ownAddress) {
            const auto [slot, index] = records_.at(reply.source);
            if (Fault* fault =
                    note({RecordRefused, {reply.source}, {data[0], slot, index}}, event.at, kFewestRecordRefusals)) {
                fault->details.other = reply.destination;
                fault->details.data = toBytes(data);
            }
        }
    }

    void onReceived(const capture::Received& event) {
        using enum capture::Service;
        const capture::Telegram& telegram = event.telegram;
        if (!telegram.has(capture::Summary::Request)) {
            return;
        }
        if ((telegram.service == Dpv1Read || telegram.service == Dpv1Write) && telegram.data().size() > 2) {
            records_.at(telegram.destination) = {telegram.data()[1], telegram.data()[2]};
        } else if (telegram.service == S7 && !telegram.data().empty()) {
            note({S7Traffic, {telegram.destination}}, event.at, 1)->details.other = telegram.source;
        }
    }

    void onTick(const capture::Tick& tick) {
        std::erase_if(troubles_, [&](const std::pair<const FaultSubject, Trouble>& entry) {
            const auto& [subject, trouble] = entry;
            const bool hasStarted = subject.kind == ServiceRefused && at(subject.stations.front()).isExchanging;
            const bool isOver = hasStarted || tick.at.time - trouble.last > kSameTrouble;
            if (isOver) {
                close(subject, trouble.last);
            }
            return isOver;
        });
        findForeignFms(tick.at);
    }

    void findForeignFms(Moment now) {
        StationSet stations;
        for (const auto& [ends, conversation] : plant().traffic.conversations) {
            if (conversation.seemsForeignFms()) {
                stations.set(ends.lower.address).set(ends.higher.address);
            }
        }
        if (std::exchange(foreign_, stations) == stations) {
            return;
        }
        if (stations.any()) {
            open({ForeignFms}, now).details.others = addressesIn(stations);
        } else {
            close({ForeignFms}, now.time);
        }
    }

    std::map<FaultSubject, Trouble> troubles_;
    std::array<std::pair<std::uint8_t, std::uint8_t>, Address::kCount> records_{}; ///< the slot and index asked last
    StationSet foreign_;
};

} // namespace

std::unique_ptr<Detector> detectServices(const Detector::Context& context) {
    return std::make_unique<ServiceDetector>(context);
}

} // namespace bw::core
