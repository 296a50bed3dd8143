#include "ui/gsd/highlighter.h"

#include "gsd/keywords.h"
#include "ui/common/look.h"

namespace bw::ui {
namespace {

bool isInWord(QChar letter) {
    return letter.isLetterOrNumber() || letter == '_' || letter == '.' || letter == '!';
}

qsizetype endOfWord(QStringView line, qsizetype at) {
    while (at < line.size() && isInWord(line[at])) {
        ++at;
    }
    return at;
}

} // namespace

std::pair<qsizetype, QStringView> GsdHighlighter::firstWord(QStringView line) {
    qsizetype start = 0;
    while (start < line.size() && line[start].isSpace()) {
        ++start;
    }
    return {start, line.sliced(start, endOfWord(line, start) - start)};
}

qsizetype GsdHighlighter::highlightKeyword(const QString& line) {
    auto [start, word] = firstWord(line);
    const bool marker = line.mid(start, 1) == '#';
    const gsd::Keyword* keyword = gsd::findKeyword(word.toString().toStdString());
    if (!keyword && !marker) {
        return start;
    }
    const qsizetype length = marker ? endOfWord(line, start + 1) - start : word.size();
    QTextCharFormat format;
    format.setForeground(colourOf(Tone::Accent));
    format.setFontWeight(marker || keyword->closes || keyword->opens != gsd::Scope::None ? QFont::Bold : QFont::Normal);
    setFormat(start, length, format);
    return start + length;
}

void GsdHighlighter::highlightBlock(const QString& line) {
    bool inText = previousBlockState() == InText;
    qsizetype at = previousBlockState() == Closed ? highlightKeyword(line) : 0;
    while (at < line.size() && (inText || line[at] != ';')) {
        qsizetype end = std::max(endOfWord(line, at), at + 1);
        if (inText || line[at] == '"') {
            const qsizetype quote = line.indexOf('"', inText ? at : at + 1);
            inText = quote < 0;
            end = inText ? line.size() : quote + 1;
            setFormat(at, end - at, colourOf(Tone::Good));
        } else if (line[at].isDigit()) {
            setFormat(at, end - at, colourOf(Tone::Warning));
        }
        at = end;
    }
    setFormat(at, line.size() - at, colourOf(Tone::Muted));
    const Ending continued = inText ? InText : Continued;
    setCurrentBlockState(QStringView(line).first(at).trimmed().endsWith('\\') ? continued : Closed);
}

} // namespace bw::ui
