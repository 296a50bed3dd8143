#pragma once

#include "core/fma7/crl_download.h"

class QWidget;

namespace bw::ui {

/// A prompt that shows what the download will change, with the findings of its checks. It does not block.
core::Prompt downloadPrompt(QWidget* parent, const core::CrlDownload& download);

} // namespace bw::ui
