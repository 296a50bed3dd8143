#pragma once

#include "core/base/result.h"
#include "core/report/printout.h"

class QPagedPaintDevice;

/// Reports on paper. Pages need fonts, and so a QGuiApplication, though no display.
namespace bw::core {

/// A4, with our margins.
void setUpPages(QPagedPaintDevice& device);
/// Those pages that the device's ranges ask for. False if it cannot be painted on.
bool paintPages(const Printout& printout, QPagedPaintDevice& device);

/// Fails unless the name ends in .pdf or .html.
Result<> checkReportName(const QString& path);
/// As PDF or HTML, by that ending.
Result<> writeReport(const Printout& printout, const QString& path);

} // namespace bw::core
