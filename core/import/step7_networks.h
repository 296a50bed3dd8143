#pragma once

#include "protocol/fdl/parameters.h"

#include <QByteArray>

#include <map>
#include <optional>

namespace bw::core {

/// The PROFIBUS subnets of a STEP 7 project, and the nodes on them.
struct Step7Networks {
    struct Subnet {
        QByteArray name{};
        std::optional<fdl::Parameters> bus{}; ///< empty if its rate is unknown
        BitTime watchdog{};
    };
    struct Node {
        std::optional<int> address{};
        qint64 subnet = 0;
    };

    /// `table` is S7NONFGX.tab, and `links` S7NONFGX.lnk. Their grammar is unknown, so they are searched for known
    /// shapes.
    Step7Networks(const QByteArray& table, const QByteArray& links);

    std::map<qint64, Subnet> subnets;
    std::map<qint64, Node> nodes;
};

/// The id of the first entry of this type in the link block at `offset`, or 0.
qint64 linkedId(const QByteArray& links, qint64 offset, qint64 type);

} // namespace bw::core
