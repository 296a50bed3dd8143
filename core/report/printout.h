#pragma once

#include <QStringList>

#include <variant>
#include <vector>

namespace bw::core {

/// The content of a report, independent of its output format. All its texts are plain text.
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
    /// A list of the report's headings, with their pages.
    struct Contents {};
    using Block = std::variant<Heading, Paragraph, Table, Figure, Contents>;

    QString title;
    std::vector<Block> blocks{};
};

/// Escapes text for HTML and SVG.
QString escaped(const QString& text);

/// The report as one self-contained HTML file.
QString toHtml(const Printout& printout);

} // namespace bw::core
