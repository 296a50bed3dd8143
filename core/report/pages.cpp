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

void paintFoot(QPainter& painter, const QRectF& area, const QString& title, const QString& page) {
    painter.setFont(QFont("sans-serif", 7));
    painter.setPen(Qt::darkGray);
    painter.drawText(
        area, Qt::AlignBottom | Qt::AlignLeft,
        painter.fontMetrics().elidedText(title.simplified(), Qt::ElideRight, static_cast<int>(area.width() * 0.8)));
    painter.drawText(area, Qt::AlignBottom | Qt::AlignRight, page);
}

QByteArray toPdf(const Printout& printout) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setTitle(printout.title);
    writer.setCreator("Buswright " BUSWRIGHT_VERSION);
    writer.setResolution(300);
    setUpPages(writer);
    return paintPages(printout, writer) ? buffer.data() : QByteArray();
}

} // namespace

void setUpPages(QPagedPaintDevice& device) {
    device.setPageLayout({QPageSize(QPageSize::A4), QPageLayout::Portrait, {20, 15, 15, 12}, QPageLayout::Millimeter});
}

bool paintPages(const Printout& printout, QPagedPaintDevice& device) {
    QPainter painter;
    if (!painter.begin(&device)) {
        return false;
    }
    const QRectF sheet(0, 0, device.width(), device.height());
    PageFlow flow(device, sheet.size() - QSizeF(0, device.logicalDpiY() * 0.3));
    flow.add(Printout::Heading{printout.title, 1});
    std::ranges::for_each(printout.blocks, std::bind_front(&PageFlow::add, &flow));
    for (int page = 1, painted = 0; page <= flow.pageCount(); ++page) {
        if (!device.pageRanges().isEmpty() && !device.pageRanges().contains(page)) {
            continue;
        }
        if (painted++ > 0 && !device.newPage()) {
            return false;
        }
        flow.paint(painter, page - 1);
        paintFoot(painter, sheet, printout.title, compose(tr("Page %1 of %2"), page, flow.pageCount()));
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
