#pragma once

#include "protocol/dp/set_prm.h"

#include <QByteArray>

#include <map>

namespace bw::core {

/// What STEP 7 has compiled for one DP master.
struct Step7SystemData {
    struct Slave {
        dp::SetPrm prm;
        Bytes cfg;
    };

    /// `block` is a .PG file of type 2000. Records that make no sense are left out.
    explicit Step7SystemData(const QByteArray& block);

    int master = 0;
    qint64 targetRotation = 0;
    std::map<int, Slave> slaves;
};

} // namespace bw::core
