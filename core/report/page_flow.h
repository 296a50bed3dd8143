#pragma once

#include "core/report/printout.h"

#include <QRectF>

#include <functional>
#include <memory>

class QPaintDevice;
class QPainter;
class QTextDocument;

namespace bw::core {

/// Puts a report's blocks on pages, one below the other. A table breaks between its rows and repeats its head, and a
/// heading stays with what follows it. One QTextDocument for all would do neither, and take quadratic time.
class PageFlow {
public:
    PageFlow(QPaintDevice& device, QSizeF page) : device_(device), page_(page) {}

    void add(const Printout::Block& block);

    int pageCount() const { return static_cast<int>(pages_.size()); }
    /// Paints one page. Pages count from 0.
    void paint(QPainter& painter, int page) const;

private:
    using Text = std::shared_ptr<QTextDocument>;
    using Drawing = std::function<void(QPainter&)>;

    void addFigure(const Printout::Figure& figure);
    void addText(const Text& text, bool repeatsHead);
    /// Puts the part of `text` between two heights on the current page.
    void place(const Text& text, double from, double to);
    void turnPage();
    void skip(double points);
    double room() const { return page_.height() - filled_; }

    QPaintDevice& device_;
    QSizeF page_;
    std::vector<std::vector<Drawing>> pages_{1};
    double filled_ = 0;
};

} // namespace bw::core
