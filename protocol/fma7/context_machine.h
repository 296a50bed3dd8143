#pragma once

#include "protocol/fma7/pdu.h"
#include "protocol/lli/pdu.h"

namespace bw::fma7 {

/// The reasons for which FMA7 aborts. They count from 0, which is ABT_RC1.
enum class Reason : std::uint8_t {
    CrlEntry,
    UserError,
    FaultyPdu,
    LliStateConflict,
    LliError,
    PduSize,
    ServiceUnsupported,
    StrayResponse,
    TooManyServices,
    StateConflict,
    WrongService,
    LoadingCrl,
};

inline lli::Abort abortFor(Reason reason) {
    return {lli::Abort::Layer::Fms, static_cast<int>(reason)};
}

/// The state machine of a management connection (EN 50170-7-2, 4.4.5). It takes a primitive and returns the primitives
/// that follow, but sends nothing itself.
class ContextMachine {
public:
    enum class State : std::uint8_t { NotEstablished, Calling, Called, Established };

    /// A primitive passed between LLI and FMA7, in either direction.
    struct Transfer {
        enum class Kind : std::uint8_t {
            Associate,   ///< ASS.req and ASS.ind
            Accept,      ///< ASS.res(+) and ASS.con(+)
            Refuse,      ///< ASS.res(-) and ASS.con(-)
            Request,     ///< DTC.req and DTC.ind
            Response,    ///< DTC.res and DTC.con
            Unconfirmed, ///< DTA.ind, which FMA7 has no use for
        };
        Kind kind;
        Bytes pdu{};
    };
    using LliPrimitive = std::variant<Transfer, lli::Abort>;
    /// A primitive passed between FMA7 and its user, in either direction. FMA7 fills in the contexts of Initiate
    /// itself, and ignores those that the user gives.
    using UserPrimitive = std::variant<Pdu, lli::Abort>;

    struct Step {
        int transition = 0; ///< The number of the transition in EN 50170-7-2, 4.4.5.2.
        std::optional<LliPrimitive> down{};
        std::optional<UserPrimitive> up{};
    };

    explicit ContextMachine(const lli::Entry& entry, const lli::Wire& wire = {});

    State state() const { return state_; }

    Step fromUser(const UserPrimitive& primitive);
    Step fromLli(const LliPrimitive& primitive);

private:
    /// Picks the transition number for the current state. `transitions` is in the order of the State enum.
    int byState(std::array<int, 4> transitions) const { return transitions.at(static_cast<std::size_t>(state_)); }
    Step enter(State state, Step step);
    Step abort(int transition, Reason reason);

    Step initiate();
    Step refusal(int transition, int code);
    Step request(const Request& request);
    Step respond(const Response& response);

    Step onCall(const std::optional<Pdu>& pdu);
    Step onAnswer(Transfer::Kind kind, const std::optional<Pdu>& pdu);
    Step onTransfer(const Transfer& transfer, const std::optional<Pdu>& pdu);
    Step onRequest(const Request& request, bool tooLong);
    Step onResponse(const Response& response, bool tooLong);

    Context context_;
    bool valid_;
    State state_ = State::NotEstablished;
    // The outstanding service in each direction. These stand for the two service counters, which are only ever 0 or 1.
    std::optional<Service> requested_;
    std::optional<Service> indicated_;
    lli::Wire wire_;
};

} // namespace bw::fma7
