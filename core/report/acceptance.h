#pragma once

#include "core/monitor/live_list.h"
#include "core/session/procedure.h"
#include "protocol/capture/statistics.h"

#include <QDateTime>

namespace bw::core {

/// How a bus stood against its project at one time.
struct Acceptance {
    QDateTime time;
    QString port;
    BaudRate rate = BaudRate::M1_5;
    LiveList list{};
    Findings comparison{};
    capture::Statistics statistics{};
    Findings traffic{};
    QStringList notMeasured{};

    Findings findings() const;
};

/// Listens and counts for `time`, and then sets the bus against the link's project. Where it may not send, it does
/// with what it has heard. It changes no station.
Task<Result<Acceptance>> examineBus(Online online, QString port, std::chrono::milliseconds time);

} // namespace bw::core
