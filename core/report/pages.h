#pragma once

#include "core/base/result.h"
#include "core/report/page_flow.h"

class QPagedPaintDevice;

/// Reports on paper. Pages need fonts, and so a QGuiApplication, though no display.
namespace bw::core {

/// Sets the device to A4. The pages have their margins already.
void setUpPages(QPagedPaintDevice& device);
/// Paints the pages in the device's page ranges. Returns false if the device cannot be painted on.
bool paintPages(const PageFlow& flow, QPagedPaintDevice& device);

/// Fails unless the name ends in .pdf or .html.
Result<> checkReportName(const QString& path);
/// Writes PDF or HTML, depending on the ending of `path`.
Result<> writeReport(const Printout& printout, const QString& path);

} // namespace bw::core
