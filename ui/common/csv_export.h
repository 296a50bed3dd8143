#pragma once

#include "core/base/finding.h"

#include <QStringList>

#include <functional>

class QWidget;

namespace bw::ui {

/// Asks for a file name, writes the rows as CSV on another thread, and passes the outcome to `told`.
void exportCsv(QWidget* parent, const QString& suggestion, const std::vector<QStringList>& rows,
               const std::function<void(const core::Finding&)>& told);

} // namespace bw::ui
