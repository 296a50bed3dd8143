#pragma once

#include "core/edit/station_edits.h"
#include "ui/common/document.h"

namespace bw::ui {

/// Lets the user choose which devices or modules of the same kind get the parameters of `source`, and copies them.
void offerParameterCopy(Document& document, const core::ParameterOwner& source, QWidget* parent);

} // namespace bw::ui
