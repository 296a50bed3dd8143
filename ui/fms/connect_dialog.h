#pragma once

#include "core/base/finding.h"

class QWidget;

namespace bw::ui {

class Document;

/// Asks for the partner and the kind of connection, shows what would be written, and does not block.
void offerConnection(Document& document, core::StationId station, QWidget* parent);

} // namespace bw::ui
