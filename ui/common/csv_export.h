#pragma once

#include "core/base/finding.h"

#include <QStringList>

#include <functional>

class QWidget;

namespace bw::ui {

/// Asks where to, writes it on another thread, and tells how that went.
void exportCsv(QWidget* parent, const QString& suggestion, const std::vector<QStringList>& rows,
               const std::function<void(const core::Finding&)>& told);

} // namespace bw::ui
