#include "core/print/pages.h"

#include "core/base/files.h"
#include "core/base/text.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QFileInfo>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgRenderer>
#include <QTextBlock>
#include <QUrl>

namespace bw::core {
namespace {

bool isPdf(const QString& path) {
    return path.endsWith(".pdf", Qt::CaseInsensitive);
}

void addFigures(QTextDocument& document, const Printout& printout) {
    constexpr int kFineness = 3; // about 300 dpi
    for (std::size_t number = 0; number < printout.blocks.size(); ++number) {
        if (const auto* figure = std::get_if<Printout::Figure>(&printout.blocks[number])) {
            QImage image(QSize(Printout::Figure::kWidth, figure->height) * kFineness, QImage::Format_RGB32);
            image.fill(Qt::white);
            QPainter painter(&image);
            QSvgRenderer(figure->svg.toUtf8()).render(&painter);
            painter.end();
            document.addResource(QTextDocument::ImageResource, compose("figure:%1", number), image);
        }
    }
}

/// QTextDocument would leave a heading alone at the foot of a page.
void keepHeadingsWithText(QTextDocument& document) {
    constexpr double kFoot = 0.9;
    const double height = document.pageSize().height();
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0 &&
            std::fmod(document.documentLayout()->blockBoundingRect(block).top(), height) > height * kFoot) {
            format.setPageBreakPolicy(QTextFormat::PageBreak_AlwaysBefore);
            QTextCursor(block).setBlockFormat(format);
        }
    }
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
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    const QRectF sheet(0, 0, device.width(), device.height());
    const QRectF body = sheet.adjusted(0, 0, 0, -device.logicalDpiY() * 0.3);
    QTextDocument document;
    document.setUndoRedoEnabled(false);
    document.setDefaultFont(QFont("sans-serif", 9));
    document.setDocumentMargin(0);
    document.setHtml(toHtml(printout, Figures::Linked));
    addFigures(document, printout);
    document.documentLayout()->setPaintDevice(&device);
    document.setPageSize(body.size());
    static_cast<void>(document.pageCount()); // ends the lazy layout, which an edit would leave with holes
    keepHeadingsWithText(document);

    const int count = document.pageCount();
    for (int page = 1, painted = 0; page <= count; ++page) {
        if (!device.pageRanges().isEmpty() && !device.pageRanges().contains(page)) {
            continue;
        }
        if (painted++ > 0 && !device.newPage()) {
            return false;
        }
        QAbstractTextDocumentLayout::PaintContext context;
        context.clip = body.translated(0, body.height() * (page - 1));
        context.palette.setColor(QPalette::Text, Qt::black); // whatever the window's theme
        painter.save();
        painter.translate(-context.clip.topLeft());
        painter.setClipRect(context.clip);
        document.documentLayout()->draw(&painter, context);
        painter.restore();
        paintFoot(painter, sheet, printout.title, compose(tr("Page %1 of %2"), page, count));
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
    if (auto named = checkReportName(path); !named) {
        return named;
    }
    const QByteArray content = isPdf(path) ? toPdf(printout) : toHtml(printout).toUtf8();
    return content.isEmpty() ? failure(compose(tr("The pages of %1 cannot be drawn."), path))
                             : writeFile(path, content);
}

} // namespace bw::core
