#pragma once

#include "core/edit/gsd_update.h"

#include <functional>

class QWidget;

namespace bw::ui {

/// Shows what an update of a station's GSD file will keep and lose. It does not block.
void askToUpdate(QWidget* parent, const QString& station, const core::GsdUpdate& update, std::function<void()> onYes);

} // namespace bw::ui
