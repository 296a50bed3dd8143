#pragma once

#include "protocol/base/use_count.h"
#include "protocol/dp/client.h"
#include "protocol/dp/polling.h"
#include "protocol/dpv1/pdu.h"

namespace bw::dpv1 {

struct Failure {
    Address station;
    Function function;
    /// NR means that the slave took the request, but no answer came in time.
    std::variant<dp::Status, Refusal, Abort> cause;
};

template <class T = void>
using Outcome = std::expected<T, Failure>;

/// Reads and writes the DP-V1 records of one slave. The channel must outlive its tasks.
class Channel {
public:
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    virtual ~Channel() = default;

    Task<Outcome<Bytes>> read(Place place, std::size_t length = kLongestRecord);
    /// Writes a record. On success the returned bytes are empty.
    Task<Outcome<Bytes>> write(Place place, Bytes data);

    /// A stop request on this token ends the wait for an answer.
    void setStop(std::stop_token stop) { partner_.stop = std::move(stop); }

    void setLimits(const Limits& limits) { limits_ = limits; }
    const Limits& limits() const { return limits_; }
    /// Forgets the request that the slave has not answered, as the slave has been started anew.
    void reset() { owed_.reset(); }

protected:
    /// What has become of the last request.
    enum class Fate : std::uint8_t { Answered, NeverArrived, Unknown };

    explicit Channel(dp::PolledPartner partner) : partner_(std::move(partner)) {}

    /// Sends a request once the earlier ones have finished, because a slave takes one at a time.
    Task<Outcome<Pdu>> call(Function function, Bytes request);
    /// Waits for the answer that the slave still owes, and drops it.
    Task<Fate> settle();
    std::unexpected<Failure> fail(Function function, decltype(Failure::cause) cause) const {
        return std::unexpected(Failure{partner_.address, function, cause});
    }

    dp::PolledPartner& partner() { return partner_; }

private:
    /// A slave keeps an answer until it is fetched, and would hand it to our next request.
    struct Owed {
        BitTime until;
        bool wasTaken; ///< the slave has acknowledged the request
    };

    Task<Outcome<Bytes>> transfer(Record request);
    Task<UseCount::Use> awaitTurn();
    Task<Fate> fetchOwed();
    Task<fdl::Confirmation> exchange(Function function, Bytes request);
    Outcome<Pdu> judge(Function function, const fdl::Confirmation& answer) const;
    BitTime patience() const;

    dp::PolledPartner partner_;
    Limits limits_;
    std::optional<Owed> owed_;
    UseCount calls_;
};

/// An MS2 connection. Any master may open one to a slave, even if another master runs that slave.
class Class2Connection final : public Channel {
public:
    Class2Connection(fdl::Master& master, Address slave)
        : Channel({&master, slave, kResourceManager, kClass2MasterSap}) {}

    /// Asks for a timeout that covers the slave's response time, and tries again with the one that the slave names.
    Task<Outcome<>> open();
    /// Keeps the connection open. Call it when `idleInterval` has passed without a request.
    Task<Outcome<>> idle();
    std::chrono::milliseconds idleInterval() const { return idleTimeout_ / 3; }
    Task<> close();

private:
    /// The longest timeout that a common slave chip asks for.
    static constexpr Timeout kUsualTimeout{400};

    Task<Outcome<Pdu>> initiate(Timeout timeout);

    Timeout idleTimeout_ = kUsualTimeout;
};

/// The MS1 channel. Only the master that runs the slave can use it, after enabling DP-V1 in Set_Prm.
class Class1Channel final : public Channel {
public:
    Class1Channel(fdl::Master& master, Address slave) : Channel({&master, slave, kClass1Sap, kClass1Sap}) {}

    /// Acknowledges an alarm, and returns whether the slave has answered. A second acknowledgement throws a slave out
    /// of
    /// data exchange, so it is repeated only if the first has certainly not arrived.
    Task<bool> acknowledge(AlarmAck alarm);
};

} // namespace bw::dpv1
