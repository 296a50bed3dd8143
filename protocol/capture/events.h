#pragma once

#include "protocol/base/event_bus.h"
#include "protocol/capture/telegram.h"
#include "protocol/dp/diagnosis.h"
#include "protocol/dp/set_prm.h"
#include "protocol/fdl/parameters.h"

/// What the Analyser sees happen on a bus. An event says what happened, and blames nobody. Its times never run
/// backwards, and its references are valid only while it is being published.
namespace bw::capture {

/// A telegram, by its number and its time.
struct Moment {
    std::int64_t number = 0;
    Time time{};
};

/// Comes every kInterval, whether or not anything is sent.
struct Tick {
    static constexpr std::chrono::milliseconds kInterval{100};
    Moment at;
};

/// Nothing more will be heard.
struct Finish {
    Moment at;
};

/// Telegrams are missing here.
struct Hole {
    Moment at;
};

/// Our own computer stood still.
struct Stall {
    Moment from;
    Time until;
};

/// The clock of the time stamps was set back.
struct ClockSetBack {
    Time at;
    Time by;
};

/// Nothing was sent after `from`.
struct Pause {
    Moment from;
    Time until;
    bool isOver; ///< If not, it is being heard live.
};

/// Any telegram, or any run of garbage.
struct Received {
    Moment at;
    const Telegram& telegram;
};

/// Bytes that are no telegram.
struct Damage {
    Moment at;
    ByteView bytes;
    int inRow; ///< Where it stands for an answer, how many answers of that station in a row have been damaged.
    std::optional<std::uint8_t> tailOf; ///< It is too short for a telegram, and follows a sound answer of this station.
};

/// A request that expects an answer, with its repeats.
struct Cycle {
    Moment start;
    std::uint8_t master;
    std::uint8_t station;
    Service service;
    bool carriesData;               ///< It is an SDA or SRD, and so no poll of the GAP.
    bool isDisturbed = false;       ///< There was garbage in it, or right before it.
    bool endsInCollision = false;   ///< What its master sent next was damaged.
    bool endsWithToken = false;     ///< What its master sent next was the token.
    bool hasOverlongAnswer = false; ///< A damaged answer went on for longer than it should.
    Time wait{};                    ///< From the end of the first try to whatever came next. Zero if that is unknown.
    int repeats = 0;
    int silentTries = 1;
    int garbledTries = 0;
    int answers = 0;
    int bytes = 0;
};

/// The time between the end of a request and its answer, or between any telegram and a master's next request.
struct Timing {
    enum class Kind : std::uint8_t { Response, Idle };
    Moment at;
    Kind kind;
    std::uint8_t station;
    Time gap;
};

/// An answer that came after its master had gone on, and that the master has not taken.
struct LateAnswer {
    Moment at;
    std::uint8_t station;
    Time delay;
};

/// A station has stopped answering, or has never answered.
struct Silent {
    Moment since;
    std::uint8_t station;
    bool wasExchanging;
};

/// A silent station answers again.
struct Back {
    Moment at;
    std::uint8_t station;
};

/// A station that answers other services has ignored one.
struct Ignored {
    Moment at;
    std::uint8_t station;
    Service service;
};

/// An answer to FDL_Status.
struct StatusTold {
    Moment at;
    std::uint8_t station;
    fdl::StationType type;
};

/// The token has gone to another master.
struct Turn {
    Moment at;
    std::uint8_t master;
};

/// The token has gone round without this master.
struct Skipped {
    Moment since;
    std::uint8_t master;
    std::uint8_t by;
    bool wantsToken;
};

/// A master has claimed a token that was lost.
struct Claimed {
    Moment at;
    std::uint8_t loser;
    bool followsDamage;
};

struct ParametersAnnounced {
    Moment at;
    std::uint8_t master;
    const fdl::Parameters& parameters;
};

/// A Global_Control.
struct Controlled {
    Moment at;
    std::uint8_t master;
    std::uint8_t command;
    std::uint8_t groups;
};

/// A Set_Prm that locks the slave.
struct Parameterised {
    Moment at;
    std::uint8_t master;
    std::uint8_t station;
    const dp::SetPrm& prm;
};

/// The time between two requests that a started slave has had from its master.
struct PollGap {
    Moment from{};
    Time length{};
    bool spansHole = false; ///< It may have had more.
};

struct Polled {
    std::uint8_t station;
    PollGap gap;
};

/// How a start-up has ended.
struct StartUp {
    enum class Outcome : std::uint8_t { Started, Refused, Lapsed };
    Moment at;
    std::uint8_t station;
    Outcome outcome;
    PollGap longestGap;
};

/// An answer to Data_Exchange.
struct Exchanged {
    Moment at;
    std::uint8_t station;
    std::size_t outputBytes;
    std::optional<std::size_t> inputBytes; ///< Empty if it has refused, or has only told that it has a diagnosis.
    bool isRefused;
    bool hasNewData;
};

/// A slave is no longer in data exchange, although it answers.
struct LeftExchange {
    enum class Reason : std::uint8_t {
        Refused,            ///< It has refused Data_Exchange.
        AskedForParameters, ///< by its diagnosis
        GivenUp,            ///< Its master did so, after a message cycle that was damaged.
        StartedAnew,        ///< by its master, for no reason that was heard
    };
    Moment at;
    std::uint8_t station;
    Reason reason;
    std::int64_t exchanges; ///< since it was started
    PollGap longestGap;     ///< of the last few
    fdl::Status refusal = fdl::Status::OK;
};

struct Diagnosed {
    Moment at;
    std::uint8_t master;
    std::uint8_t station;
    const dp::Diagnosis& diagnosis;
    ByteView bytes;
};

/// Any answer with data or a refusal to a service other than Data_Exchange and FDL_Status.
struct Answered {
    Moment at;
    const Telegram& reply;
};

using Events = EventBus<Tick, Finish, Hole, Stall, ClockSetBack, Pause, Received, Damage, Cycle, Timing, LateAnswer,
                        Silent, Back, Ignored, StatusTold, Turn, Skipped, Claimed, ParametersAnnounced, Controlled,
                        Parameterised, Polled, StartUp, Exchanged, LeftExchange, Diagnosed, Answered>;

} // namespace bw::capture
