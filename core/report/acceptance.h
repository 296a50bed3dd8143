#pragma once

#include "core/monitor/live_list.h"
#include "core/session/procedure.h"
#include "protocol/capture/statistics.h"

#include <QDateTime>

namespace bw::core {

/// The result of an acceptance test: how a bus compared with its project at one time.
struct Acceptance {
    QDateTime time;
    QString port;
    BaudRate rate = BaudRate::M1_5;
    LiveList list{};
    Findings comparison{};
    capture::Statistics statistics{};
    Findings traffic{};
    QStringList notMeasured{};
    std::optional<fdl::Parameters> announced{}; ///< the bus parameters that a master has broadcast

    Findings findings() const;
};

/// Listens and counts for `time`, and then compares the bus with the link's project. If it may not send, it uses only
/// what it has heard. It changes no station.
Task<Result<Acceptance>> examineBus(Online online, QString port, std::chrono::milliseconds time);

} // namespace bw::core
