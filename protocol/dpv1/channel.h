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
    /// NR: it took the request, and no answer came in time.
    std::variant<dp::Status, Refusal, Abort> cause;
};

template <class T = void>
using Outcome = std::expected<T, Failure>;

/// A way to a slave's records. It must outlive its tasks.
class Channel {
public:
    Channel(const Channel&) = delete;
    Channel& operator=(const Channel&) = delete;
    virtual ~Channel() = default;

    Task<Outcome<Bytes>> read(Place place, std::size_t length = kLongestRecord);
    /// Gives no bytes.
    Task<Outcome<Bytes>> write(Place place, Bytes data);

    /// Makes it give up waiting for an answer.
    void setStop(std::stop_token stop) { partner_.stop = std::move(stop); }

protected:
    explicit Channel(dp::PolledPartner partner) : partner_(std::move(partner)) {}

    /// Waits for the requests before it, as a slave takes one at a time.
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

/// MS2: any master's connection to any slave, whether another master runs that or not.
class Class2Connection final : public Channel {
public:
    Class2Connection(fdl::Master& master, Address slave)
        : Channel({&master, slave, kResourceManager, kClass2MasterSap}) {}

    Task<Outcome<>> open();
    /// Keeps it open. It is due after `idleInterval` without a request.
    Task<Outcome<>> idle();
    std::chrono::milliseconds idleInterval() const { return timeout_ / 3; }
    Task<> close();

private:
    Timeout timeout_{400}; ///< the longest that a common slave chip asks for
};

/// MS1: the master that runs a slave, once it has switched DP-V1 on in its parameters.
class Class1Channel final : public Channel {
public:
    Class1Channel(fdl::Master& master, Address slave) : Channel({&master, slave, kClass1Sap, kClass1Sap}) {}

    /// It tries again unless the slave refuses, as that sends no further alarm of the type until then.
    Task<> acknowledge(AlarmAck alarm);
};

/// The DP-V1 part of a class-1 master.
class Class1Services {
public:
    explicit Class1Services(fdl::Master& master) : master_(master) {}

    Class1Channel& channelTo(Address slave) { return channels_.try_emplace(slave, master_, slave).first->second; }
    /// Acknowledges the alarms in its diagnosis.
    void noteChange(const dp::SlaveHandler& slave);

    static bool isOnFor(const dp::SlaveHandler& slave);

private:
    fdl::Master& master_;
    std::map<Address, Class1Channel> channels_;
    std::map<Address, std::int64_t> diagnosesSeen_;
    std::list<Task<>> acknowledging_;
};

} // namespace bw::dpv1
