#pragma once

#include "protocol/fma7/pdu.h"
#include "protocol/lli/pdu.h"

namespace bw::fma7 {

/// The reasons for which FMA7 aborts: ABT_RC1 is 0.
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

/// The state machine of a management connection (4.4.5), and nothing else: it is given a primitive, and says which
/// ones follow.
class ContextMachine {
public:
    enum class State : std::uint8_t { NotEstablished, Calling, Called, Established };

    /// Between LLI and FMA7, either way.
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
    /// Between FMA7 and its user, either way. The contexts in Initiate are FMA7's business, and the user's are ignored.
    using UserPrimitive = std::variant<Pdu, lli::Abort>;

    struct Step {
        int transition = 0; ///< its number in 4.4.5.2
        std::optional<LliPrimitive> down{};
        std::optional<UserPrimitive> up{};
    };

    explicit ContextMachine(const lli::Entry& entry);

    State state() const { return state_; }

    Step fromUser(const UserPrimitive& primitive);
    Step fromLli(const LliPrimitive& primitive);

private:
    /// Of four transitions, one for each state, the one for the present state.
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
    // The two counters of outstanding services. Each is 0 or 1, and has to know its service.
    std::optional<Service> requested_;
    std::optional<Service> indicated_;
};

} // namespace bw::fma7
