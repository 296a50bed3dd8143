#pragma once

#include "core/online/crl_download.h"

class QWidget;

namespace bw::ui {

/// Shows what a download will change, with the checks' findings, and does not block.
void askToDownload(QWidget* parent, const core::CrlPlan& plan, core::Findings findings, std::function<void()> onYes);

} // namespace bw::ui
