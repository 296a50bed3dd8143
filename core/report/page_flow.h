#pragma once

#include "core/report/printout.h"

#include <QColor>
#include <QFont>
#include <QHash>
#include <QRectF>

#include <map>

class QPainter;

namespace bw::core {

/// A report set on A4 pages. Setting it needs no device and any thread may do it; a page can then be painted at any
/// size.
///
/// A table breaks between its rows, or within a long one, and repeats its head. A heading stays with what follows it.
/// QTextDocument does none of that, and is ten times as slow.
class PageFlow {
public:
    /// The sheet, in the units of the layout: tenths of a point.
    static constexpr QSizeF kSheet{5953, 8419};

    explicit PageFlow(const Printout& printout);

    const QString& title() const { return title_; }
    int pageCount() const { return static_cast<int>(pages_.size()); }
    /// Paints a page, counted from 0, onto `sheet`.
    void paint(QPainter& painter, int page, const QRectF& sheet) const;

private:
    enum class Style : std::uint8_t { Body, Bold, Small, SmallBold, Title, Heading, Subheading, Foot };

    struct Text {
        QPointF baseline;
        QString text;
        Style style;
    };
    struct Fill {
        QRectF area;
        QRgb colour;
    };
    struct Picture {
        QRectF area;
        QByteArray svg;
    };
    struct Page {
        std::vector<Fill> fills{};
        std::vector<Text> texts{};
        std::vector<Picture> pictures{};
    };
    /// The lines of each cell.
    using Row = std::vector<QStringList>;

    void add(const Printout::Heading& heading);
    void add(const Printout::Paragraph& paragraph);
    void add(const Printout::Table& table);
    void add(const Printout::Figure& figure);
    void add(const Printout::Contents& contents);
    void fillInContents();

    std::vector<double> widthsOf(const Printout::Table& table, Style style);
    /// Places the lines of a row from `first` on, as many as fit. Returns where it has stopped.
    qsizetype placeRow(const Row& row, qsizetype first, const std::vector<double>& widths, Style style);
    void placeLines(const QString& text, Style style);
    void write(double x, double top, const QString& text, Style style);
    QStringList wrap(const QString& text, Style style, double width);
    double widthOf(const QString& text, Style style);
    static QFont fontOf(Style style);
    static double lineHeight(Style style);
    double room() const;
    void turnPage();

    struct Entry {
        Printout::Heading heading;
        int page = 0;       ///< of the heading
        int listedOn = -1;  ///< the page of its line in the contents
        QPointF listedAt{}; ///< the top right of that line
    };

    QString title_;
    std::vector<Page> pages_{1};
    double filled_ = 0;
    std::vector<Entry> entries_;
    std::size_t nextEntry_ = 0;
    std::map<Style, QHash<QString, double>> widths_;
};

} // namespace bw::core
