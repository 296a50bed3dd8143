#pragma once

#include "core/base/inbox.h"

#include <QObject>

namespace bw::ui {

/// An inbox that the event loop empties. Once it has been destroyed, nothing more arrives.
class WindowInbox final : private QObject, public core::Inbox {
public:
    WindowInbox()
        : core::Inbox([this] { QMetaObject::invokeMethod(this, [this] { deliverOne(); }, Qt::QueuedConnection); }) {}
};

} // namespace bw::ui
