#pragma once

#include "protocol/dp/diagnosis.h"
#include "protocol/dp/set_prm.h"
#include "protocol/fdl/master.h"

namespace bw::dp {

/// Why a service failed, by the standard's names (13.3.4).
enum class Status : std::uint8_t {
    DS, ///< we are not in the ring
    NA, ///< no answer
    RS, ///< the service is not active at the slave, or not for us
    RR, ///< the slave has no room for the data
    UE, ///< the slave's DP layer failed
    NR, ///< the slave has no data to return
    RE, ///< the answer is not one that this service has
    IV, ///< the request cannot be sent
};

/// What an answer of layer 2 means where it is not the one that a service expects.
Status statusOf(fdl::Status status);

struct Failure {
    Address station;
    Service service;
    Status status;

    bool operator==(const Failure&) const = default;
};

template <class T = void>
using Outcome = std::expected<T, Failure>;

struct Inputs {
    Bytes data;
    bool diagnosisWaiting = false;
};

/// The DDLM: each service of a master towards a slave, as one message cycle. A task may outlive its client.
class Client {
public:
    explicit Client(fdl::Master& master) : master_(&master) {}

    /// FDL does not repeat the first request to a station, and a slave that is searching for the rate misses it.
    /// Reading changes nothing, so a caller that asks only once may have it tried several times.
    static constexpr int kPatientTries = 3;

    /// Sets Master_Lock if the slave belongs to another master, which the slave cannot know.
    Task<Outcome<Diagnosis>> slaveDiag(Address slave, int tries = 1) const;
    /// Get_Cfg, RD_Inp or RD_Outp.
    Task<Outcome<Bytes>> read(Address slave, Service service, int tries = 1) const;

    /// Success means only that the data arrived. Whether the slave accepts it shows in its next diagnosis.
    Task<Outcome<>> setPrm(Address slave, const SetPrm& prm) const;
    Task<Outcome<>> chkCfg(Address slave, ByteView cfg) const;
    Task<Outcome<>> setSlaveAddress(Address slave, Address newAddress, std::uint16_t ident, bool lastChange) const;

    Task<Outcome<Inputs>> dataExchange(Address slave, Bytes outputs) const;

    /// To one slave or to kBroadcast; `groups` 0 means all. Nobody answers.
    Task<Outcome<>> globalControl(Address slave, Command command, std::uint8_t groups) const;

private:
    Task<Outcome<>> write(Address slave, Service service, Bytes data) const;

    fdl::Master* master_;
};

} // namespace bw::dp
