#pragma once

#include "protocol/dp/master_requester.h"
#include "protocol/dpv1/pdu.h"

#include <QString>

/// The error codes of DP and DP-V1, each as a clause that ends a sentence about the station.
namespace bw::core {

/// Why a class-1 master has refused a master-to-master service.
QString causeOf(dp::Refusal refusal, dp::MasterService service);
/// Why a slave has refused to read or write a record.
QString causeOf(dpv1::Refusal refusal);
/// Why a slave has ended a class-2 connection. The clause has no full stop.
QString reasonOf(dpv1::Abort abort);

} // namespace bw::core
