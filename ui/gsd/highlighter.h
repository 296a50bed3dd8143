#pragma once

#include <QSyntaxHighlighter>

namespace bw::ui {

/// Colours keywords, numbers, texts and comments. A word that is no keyword stays plain.
class GsdHighlighter : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

    /// The keyword or number that a line starts with, and where.
    static std::pair<qsizetype, QStringView> firstWord(QStringView line);

protected:
    void highlightBlock(const QString& line) override;

private:
    /// How the line before has ended.
    enum Ending : int { Closed = -1, Continued, InText };

    qsizetype highlightKeyword(const QString& line);
};

} // namespace bw::ui
