#pragma once

#include <QStringList>

#include <variant>
#include <vector>

namespace bw::core {

/// A report before it is given a form. All its texts are plain.
struct Printout {
    struct Heading {
        QString text;
        int level = 2;
    };
    struct Paragraph {
        QString text;
    };
    struct Table {
        std::vector<QStringList> rows;
        bool hasHead = true;         ///< else the first column names the rows
        std::vector<int> percents{}; ///< of the width, for the first columns
    };
    struct Figure {
        static constexpr int kWidth = 720;

        QString svg;
        int height = 0;
    };
    using Block = std::variant<Heading, Paragraph, Table, Figure>;

    QString title;
    std::vector<Block> blocks{};
};

/// For HTML and SVG.
QString escaped(const QString& text);

/// One file that needs no other.
QString toHtml(const Printout& printout);
/// A part of that, and the style that goes with it.
QString toHtml(const Printout::Block& block);
QString printStyle();

} // namespace bw::core
