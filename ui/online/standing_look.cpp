#include "ui/online/standing_look.h"

#include "core/monitor/picture.h"

#include <QCoreApplication>

namespace bw::ui {

StandingLook lookOf(core::Standing standing) {
    using enum core::Standing;
    const QString text = textOf(standing);
    switch (standing) {
    case Present:
    case AsPlanned: return {"ok", Tone::Good, text};
    case Missing: return {"close", Tone::Bad, text};
    case NotHeard: return {"quiet", Tone::Muted, text};
    case Unexpected: return {"unknown", Tone::Warning, text};
    case WrongIdent: return {"unequal", Tone::Bad, text};
    case Master: return {"master", Tone::Accent, text};
    case Own: return {"own", Tone::Muted, text};
    case Free: break;
    }
    return {{}, Tone::Muted, text};
}

StandingLook lookOf(const core::SlaveView& slave) {
    using enum core::SlaveState;
    const QString text = textOf(slave.state);
    switch (slave.state) {
    case DataExchange: return hasErrors(slave.findings) ? faultLook() : StandingLook{"ok", Tone::Good, text};
    case Stopped:
    case Deactivated:
    case Starting: return {"quiet", Tone::Muted, text};
    case NotReady: return {"warning", Tone::Warning, text};
    case Missing: return {"close", Tone::Bad, text};
    default: return {"error", Tone::Bad, text};
    }
}

StandingLook faultLook() {
    return {"warning", Tone::Warning, QCoreApplication::translate("bw::ui", "reports a fault")};
}

StandingLook lookAt(int address, const core::LiveList& list, const core::Project& project) {
    StandingLook look = lookOf(standingOf(address, list, &project));
    const core::LiveStation* live = list.at(address);
    if (const core::LiveState state = live ? stateOf(*live, list) : core::LiveState();
        look.tone == Tone::Good && !state.text.isEmpty()) {
        look = state.isFault ? faultLook() : look;
        look.text = state.text;
    }
    return look;
}

} // namespace bw::ui
