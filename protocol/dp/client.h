#pragma once

#include "protocol/dp/diagnosis.h"
#include "protocol/dp/set_prm.h"
#include "protocol/fdl/master.h"

namespace bw::dp {

/// Why a service failed. The names are those of DIN 19245-3, 13.3.4.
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

/// Translates an FDL status that a service did not expect into the DP status to report.
Status statusOf(fdl::Status status);

struct WrongLength {
    int received;
    int configured;

    bool operator==(const WrongLength&) const = default;
};

struct Failure {
    Address station;
    Service service;
    Status status;
    std::optional<WrongLength> length{}; ///< if that is what makes it RE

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

    /// Returns a client whose Data_Exchange is not repeated when no answer comes.
    Client withoutRetries() const;

    /// The number of tries for a caller that reads only once. FDL does not repeat the first request to a station, and a
    /// slave that is searching for the baud rate misses it. Repeating a read is harmless.
    static constexpr int kPatientTries = 3;

    /// Slave_Diag. It sets Master_Lock if the slave belongs to another master, because the slave cannot set that flag.
    Task<Outcome<Diagnosis>> slaveDiag(Address slave, int tries = 1) const;
    /// Runs Get_Cfg, RD_Inp or RD_Outp.
    Task<Outcome<Bytes>> read(Address slave, Service service, int tries = 1) const;

    /// Success means only that the data arrived. Whether the slave accepts it shows in its next diagnosis.
    Task<Outcome<>> setPrm(Address slave, const SetPrm& prm) const;
    Task<Outcome<>> setExtPrm(Address slave, ByteView data) const;
    Task<Outcome<>> chkCfg(Address slave, ByteView cfg) const;
    /// `data` is Rem_Slave_Data, which the slave stores with its address.
    Task<Outcome<>> setSlaveAddress(Address slave, Address newAddress, std::uint16_t ident, bool lastChange,
                                    ByteView data = {}) const;

    Task<Outcome<Inputs>> dataExchange(Address slave, Bytes outputs) const;

    /// Sends Global_Control to one slave or to kBroadcast. `groups` 0 means all groups. There is no answer.
    Task<Outcome<>> globalControl(Address slave, Command command, std::uint8_t groups) const;

private:
    Task<Outcome<>> write(Address slave, Service service, Bytes data) const;

    fdl::Master* master_;
    bool repeatsExchange_ = true;
};

} // namespace bw::dp
