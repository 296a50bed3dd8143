#pragma once

#include "core/session/link.h"

namespace bw::core {

class OwnMaster;

/// Which of our procedures run slaves on a link. Two must never run the same slave.
class SlaveOwnership final : public Link::Attachment {
public:
    explicit SlaveOwnership(Link& /*link*/) {}
    static SlaveOwnership& of(Link& link) { return link.attachment<SlaveOwnership>(); }

    /// Our class-1 master, for as long as it takes orders.
    std::weak_ptr<OwnMaster> master;
    /// Used by a run as master until its last slave has been unlocked.
    UseCount runs;
    /// Used by each trial exchange.
    UseCount trials;
};

} // namespace bw::core
