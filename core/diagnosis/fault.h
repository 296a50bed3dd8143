#pragma once

#include "core/model/project.h"
#include "protocol/capture/events.h"

/// Faults as data: what the detectors find, a logbook stores, and `findingsOf` puts into words.
namespace bw::core {

using capture::Moment;
using capture::Time;

/// kinds.cpp has the rule, the gravity and the stored name of each.
enum class FaultKind : std::uint8_t {
    // clang-format off
    // The line
    Quiet, NothingHeard, NobodyAnswers, BusSilent, Pause, Jam, WrongRate, TurnedToGarbage, Damage, RepeatsSpread,
    RepeatsAtStation, NoiseSource, Stall, S7Traffic, ForeignFms, PortLost, LogGap, Unreadable,
    // Stations and their addresses
    Lost, LostTogether, Missing, MissingTogether, GivenUp, CameBackBlank, CameBackRunning, AfterSwitching, Doubled,
    AnswersGarbled, AddressWrong, Swapped, ServiceMissing, PlanMissing, Unexpected, WrongIdent, ModulesDiffer,
    LengthsDiffer, NewDevice,
    // Masters and times
    TokenDropped, TokenDamaged, MasterAway, LockedOut, MasterNotReady, TokenHeld, TokenKept, Clear, NotPolled, Compete,
    Locked, ParametersDiffer, LateAnswers, ResponseSlow, ResponseEarly, IdleShort, WatchdogNear, WatchdogRanOut,
    // DP slaves
    RefusedStart, LapsedStart, NeverStarted, ForeignIdentifiers, ServiceRefused, RefusedExchange, LeftExchange,
    StartedOver, Restarted, ThrownOut, LengthMismatch, ModeStuck, RecordRefused, Reported, NotReady, DriveFault, ValueBad,
    Passivated,
    // clang-format on
};
constexpr std::size_t kFaultKinds = static_cast<std::size_t>(FaultKind::Passivated) + 1;

/// What tells one fault from another.
struct FaultSubject {
    FaultKind kind{};
    std::vector<int> stations{}; ///< in ascending order; empty if it is about the bus
    Bytes key{};                 ///< where the same stations can have several faults of one kind

    bool operator==(const FaultSubject&) const = default;
    std::strong_ordering operator<=>(const FaultSubject& other) const;
};

/// What a detector has measured. The words of each kind say which members it uses.
struct FaultDetails {
    std::optional<int> other{}; ///< a second station that has a part in it
    std::optional<int> ident{};
    std::optional<BaudRate> rate{};
    std::vector<int> others{};
    std::int64_t count = 0;
    std::int64_t total = 0;
    Time measured{};
    Time limit{};
    Time usual{};
    Bytes data{};
    Bytes parameters{};
    Bytes configuration{};
    Bytes actualConfiguration{};
    Bytes earlierConfiguration{};

    bool operator==(const FaultDetails&) const = default;
};

struct Fault : FaultSubject {
    /// One occurrence.
    struct Span {
        static constexpr Time kLasts = Time::max();

        Time came{};
        Time went = kLasts;
        std::int64_t telegram = 0;
        std::int64_t events = 1; ///< such as the damaged telegrams of one burst
        std::int64_t revision = 0;

        bool lasts() const { return went == kLasts; }
    };

    std::int64_t id = 0;
    int parts = 1;               ///< It may be told as so many findings, which take the ids from `id` on.
    std::optional<int> master{}; ///< of its first station
    Time cycle{};                ///< of the bus, which is how closely anything can be timed
    FaultDetails details{};
    std::vector<Span> spans{};      ///< in the order of time; never empty
    std::int64_t earlierEvents = 0; ///< of spans that had to make room
    std::vector<std::int64_t> telegrams{};
    std::int64_t revision = 0;

    bool lasts() const { return spans.back().lasts(); }
    std::optional<int> station() const { return stations.empty() ? std::nullopt : std::optional(stations.front()); }
    bool isAbout(int address) const { return std::ranges::binary_search(stations, address); }
};

/// All faults of one connection or one capture. Their times never run backwards; `timeOfDay` follows the clock.
struct Faults {
    std::vector<Fault> list{};
    std::shared_ptr<const Project> names{}; ///< may be null
    std::vector<capture::ClockSetBack> clockSteps{};
    Time now{};
    bool isTimed = true;
    bool hasHoles = false;
    bool endsNow = false; ///< Nothing is known after `now`, so what lasts is told as ending then.

    Time timeOfDay(Time time) const;
};

} // namespace bw::core
