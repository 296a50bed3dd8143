#pragma once

#include "core/monitor/live_list.h"
#include "core/monitor/plant_view.h"
#include "ui/common/look.h"

namespace bw::ui {

/// How an address's state is shown: by a glyph and a text as well as by colour.
struct StandingLook {
    QString glyph;
    Tone tone = Tone::Plain;
    QString text;

    QIcon icon() const { return glyph.isEmpty() ? QIcon() : ui::icon(glyph, tone); }
};

StandingLook lookOf(core::Standing standing);
StandingLook lookOf(const core::SlaveView& slave);
StandingLook faultLook();

/// The standing, or else the fault that the right slave reports.
StandingLook lookAt(int address, const core::LiveList& list, const core::Project& project);

} // namespace bw::ui
