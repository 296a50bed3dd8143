#pragma once

#include "core/explain/fma7_variables.h"
#include "core/fma7/stored_crl.h"
#include "core/session/change.h"
#include "core/session/connection.h"

/// Managing a station through FMA7. If `station` is our own address, the local services do it, and nothing is sent.
namespace bw::core {

class ManagementClient;

/// What was asked for and the station has told.
struct StationReport {
    enum Part : std::uint8_t { Identities = 1, Variables = 2, Saps = 4, Crl = 8, Everything = 15 };

    bool isMaster = false;
    std::map<fma7::Instance, fma7::Answer> identities{};
    VariableValues values{};
    std::map<int, fdl::LsapStatus> saps{}; ///< the active ones
    Result<StoredCrl> crl{};
};

/// `parts` are those of StationReport.
Task<Result<StationReport>> readStation(Online online, Address station, int parts);
Task<Result<StoredCrl>> readCrl(ManagementClient& client);

/// Reads one variable. For our own LAS, GAPL and TRR it enters the ring, as they exist only there.
Task<Result<Bytes>> readVariable(Online online, Address station, fma7::Variable variable);
Task<Result<fdl::LsapStatus>> readSap(Online online, Address station, int sap);

/// Gives the value that is read back. Fails at once for what cannot be set, or not over the bus.
Result<Change<Bytes>> setVariable(Address station, fma7::Variable variable, const QString& text,
                                  const Connection& connection);

/// FMA7 has no reset over the bus.
Change<> resetOwnStation();

/// Gives our own station the CRL and objects that the project has at our address, if any, without entering the ring.
Task<Result<>> adoptOwnSetup(Online online);

} // namespace bw::core
