#pragma once

#include "core/online/link.h"

/// Procedures that change nothing at a station.
namespace bw::core {

struct DiagnosisReport {
    dp::Diagnosis diagnosis;
    Findings findings;

    /// The bytes as the slave sent them.
    Bytes data() const;
    QString flagsText() const;
};

Task<Result<DiagnosisReport>> readDiagnosis(Online online, Address slave);

/// Get_Cfg, RD_Inp or RD_Outp.
Task<Result<Bytes>> readData(Online online, Address slave, dp::Service service);

struct StationIdentity {
    struct ActiveSap {
        std::optional<Sap> sap;
        fdl::LsapStatus status;
    };

    std::optional<fdl::Identity> identity; ///< few DP slaves offer either of the two
    std::vector<ActiveSap> saps;
};

/// Layer 2's Ident, and the LSAP status of every SAP.
Task<Result<StationIdentity>> readIdentity(Online online, Address station);

/// A line for each part of the identity, and one for the SAPs.
QStringList linesOf(const StationIdentity& station);

} // namespace bw::core
