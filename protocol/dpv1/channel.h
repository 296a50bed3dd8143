#pragma once

#include "protocol/base/use_count.h"
#include "protocol/dp/class1_master.h"
#include "protocol/dp/polling.h"
#include "protocol/dpv1/pdu.h"

#include <list>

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

protected:
    explicit Channel(dp::PolledPartner partner) : partner_(std::move(partner)) {}

    /// Sends a request once the earlier ones have finished, because a slave takes one at a time.
    Task<Outcome<Pdu>> call(Function function, Bytes request);
    Outcome<Pdu> judge(Function function, const fdl::Confirmation& answer) const;
    std::unexpected<Failure> fail(Function function, decltype(Failure::cause) cause) const {
        return std::unexpected(Failure{partner_.address, function, cause});
    }

    dp::PolledPartner& partner() { return partner_; }
    void setLongestData(std::size_t length) { longestData_ = std::min(length, kLongestRecord); }

private:
    Task<Outcome<Bytes>> transfer(Record request);

    dp::PolledPartner partner_;
    std::size_t longestData_ = kLongestRecord;
    UseCount calls_;
};

/// An MS2 connection. Any master may open one to a slave, even if another master runs that slave.
class Class2Connection final : public Channel {
public:
    Class2Connection(fdl::Master& master, Address slave)
        : Channel({&master, slave, kResourceManager, kClass2MasterSap}) {}

    Task<Outcome<>> open();
    /// Keeps the connection open. Call it when `idleInterval` has passed without a request.
    Task<Outcome<>> idle();
    std::chrono::milliseconds idleInterval() const { return timeout_ / 3; }
    Task<> close();

private:
    Timeout timeout_{400}; ///< The longest timeout that a common slave chip asks for.
};

/// The MS1 channel. Only the master that runs the slave can use it, after enabling DP-V1 in Set_Prm.
class Class1Channel final : public Channel {
public:
    Class1Channel(fdl::Master& master, Address slave) : Channel({&master, slave, kClass1Sap, kClass1Sap}) {}

    /// Acknowledges an alarm. It retries unless the slave refuses, because the slave sends no further alarm of this
    /// type until it has the acknowledgement.
    Task<> acknowledge(AlarmAck alarm);
};

/// The DP-V1 part of a class-1 master.
class Class1Services {
public:
    explicit Class1Services(fdl::Master& master) : master_(master) {}

    Class1Channel& channelTo(Address slave) { return channels_.try_emplace(slave, master_, slave).first->second; }
    /// Acknowledges the alarms in the slave's diagnosis, if that is new.
    void noteChange(const dp::SlaveHandler& slave);

    static bool isOnIn(const dp::SetPrm& prm);

private:
    fdl::Master& master_;
    std::map<Address, Class1Channel> channels_;
    std::map<Address, std::int64_t> diagnosesSeen_;
    std::list<Task<>> acknowledging_;
};

} // namespace bw::dpv1
