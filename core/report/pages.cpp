#include "core/report/pages.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/report/page_flow.h"

#include <QBuffer>
#include <QFileInfo>
#include <QPainter>
#include <QPdfWriter>

namespace bw::core {
namespace {

bool isPdf(const QString& path) {
    return path.endsWith(".pdf", Qt::CaseInsensitive);
}

QByteArray toPdf(const Printout& printout) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setTitle(printout.title);
    writer.setCreator("Buswright " BUSWRIGHT_VERSION);
    writer.setResolution(300);
    setUpPages(writer);
    return paintPages(PageFlow(printout), writer) ? buffer.data() : QByteArray();
}

} // namespace

void setUpPages(QPagedPaintDevice& device) {
    device.setPageLayout({QPageSize(QPageSize::A4), QPageLayout::Portrait, {}, QPageLayout::Millimeter});
}

bool paintPages(const PageFlow& flow, QPagedPaintDevice& device) {
    QPainter painter;
    if (!painter.begin(&device)) {
        return false;
    }
    // A printer may leave a border of its own, and its paper may not be A4.
    const QRectF sheet({}, PageFlow::kSheet.scaled(device.width(), device.height(), Qt::KeepAspectRatio));
    for (int page = 1, painted = 0; page <= flow.pageCount(); ++page) {
        if (!device.pageRanges().isEmpty() && !device.pageRanges().contains(page)) {
            continue;
        }
        if (painted++ > 0 && !device.newPage()) {
            return false;
        }
        flow.paint(painter, page - 1, sheet);
    }
    return painter.end();
}

Result<> checkReportName(const QString& path) {
    if (!QStringList{"pdf", "html", "htm"}.contains(QFileInfo(path).suffix().toLower())) {
        return failure(compose(tr("%1 must end in .pdf or .html, which tells the report's form."), path));
    }
    return {};
}

Result<> writeReport(const Printout& printout, const QString& path) {
    BW_TRY(checkReportName(path));
    const QByteArray content = isPdf(path) ? toPdf(printout) : toHtml(printout).toUtf8();
    return content.isEmpty() ? failure(compose(tr("The pages of %1 cannot be drawn."), path))
                             : writeFile(path, content);
}

} // namespace bw::core
