#pragma once

#include "core/session/procedure.h"
#include "protocol/dp/client.h"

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

} // namespace bw::core
