#include "ui/gsd/gsd_edit.h"

#include "core/base/text.h"
#include "gsd/help.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/widgets.h"
#include "ui/gsd/highlighter.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QScrollBar>
#include <QStringListModel>
#include <QTextBlock>
#include <QToolTip>

namespace bw::ui {
namespace {

const gsd::Keyword* keywordOf(const QString& line) {
    return gsd::findKeyword(GsdHighlighter::firstWord(line).second.toString().toStdString());
}

} // namespace

GsdEdit::GsdEdit(const QString& text)
    : offered_(new QStringListModel(this)), completer_(new QCompleter(offered_, this)) {
    setObjectName("gsdText");
    setAccessibleName(tr("GSD text"));
    setPlainText(text);
    (new GsdHighlighter(document()))->rehighlight(); // now, or it would later count as a change of the text

    completer_->setWidget(this);
    completer_->setCaseSensitivity(Qt::CaseInsensitive);
    completer_->setFilterMode(Qt::MatchContains);
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &GsdEdit::insertCompletion);

    pause_.setSingleShot(true);
    pause_.setInterval(std::chrono::milliseconds(120));
    connect(&pause_, &QTimer::timeout, this, &GsdEdit::analyse);
    connect(this, &QPlainTextEdit::textChanged, this, [this] {
        stale_ = true;
        pause_.start();
    });
    analyse();
}

void GsdEdit::analyse() {
    if (std::exchange(analysing_, true)) {
        return;
    }
    stale_ = false;
    inBackground(
        this, [text = exactText()] { return std::make_shared<const core::GsdAnalysis>(text); },
        [this](const auto& analysis) {
            analysing_ = false;
            if (stale_) {
                pause_.start();
                return;
            }
            analysis_ = analysis;
            underline();
            emit analysed();
        });
}

void GsdEdit::underline() {
    QList<QTextEdit::ExtraSelection> selections;
    for (const auto& mark : analysis_->marks()) {
        QTextEdit::ExtraSelection selection{cursorAt(mark.from.line, mark.from.column), {}};
        selection.cursor.setPosition(cursorAt(mark.to.line, mark.to.column).position(), QTextCursor::KeepAnchor);
        selection.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        selection.format.setUnderlineColor(colourOf(toneOf(mark.severity)));
        selection.format.setBackground(backgroundOf(toneOf(mark.severity)));
        selection.format.setToolTip(mark.message);
        selections << selection;
    }
    setExtraSelections(selections);
}

void GsdEdit::goToDefinition() {
    const gsd::Position here{textCursor().blockNumber() + 1, textCursor().positionInBlock() + 1};
    const bool current = analysis_ && !stale_ && !analysing_;
    if (const auto line = current ? analysis_->definitionAt(here) : core::GsdAnalysis(exactText()).definitionAt(here)) {
        goTo(*line);
    } else {
        QToolTip::showText(viewport()->mapToGlobal(cursorRect().bottomLeft()),
                           tr("This line refers to nothing that is defined."), this);
    }
}

gsd::Scope GsdEdit::scopeOf(const QTextBlock& line) const {
    for (QTextBlock block = line.previous(); block.isValid(); block = block.previous()) {
        if (const gsd::Keyword* keyword = keywordOf(block.text()); keyword && scopeAfter(*keyword)) {
            return *scopeAfter(*keyword);
        }
    }
    return gsd::Scope::Top;
}

void GsdEdit::complete(bool asked) {
    constexpr qsizetype kLettersFirst = 3;
    const QString line = textCursor().block().text();
    const auto [start, word] = GsdHighlighter::firstWord(line);
    const bool atItsEnd =
        textCursor().positionInBlock() == start + word.size() && textCursor().block().previous().userState() < 0;
    // A number may be a module's reference, and a whole keyword needs no more; Return must still end those lines.
    const bool worthIt = word.size() >= kLettersFirst && !core::parseInteger(word.toString()) && !keywordOf(line);
    QAbstractItemView* popup = completer_->popup();
    if (!atItsEnd || !(asked || worthIt)) {
        popup->hide();
        return;
    }
    QStringList names;
    for (const gsd::Keyword* keyword :
         gsd::keywordsIn(scopeOf(textCursor().block()), analysis_ && analysis_->device().isMaster())) {
        names << core::toText(keyword->name);
    }
    std::ranges::stable_partition(names,
                                  [&](const QString& name) { return name.startsWith(word, Qt::CaseInsensitive); });
    offered_->setStringList(names);
    completer_->setCompletionPrefix(word.toString());
    QRect place = cursorRect().translated(viewport()->pos());
    place.setWidth(popup->sizeHintForColumn(0) + popup->verticalScrollBar()->sizeHint().width() + 8);
    completer_->complete(place);
    popup->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

void GsdEdit::insertCompletion(const QString& name) {
    QTextCursor cursor = textCursor();
    const bool alone = cursor.atBlockEnd();
    cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor,
                        static_cast<int>(completer_->completionPrefix().size()));
    cursor.insertText(alone ? core::toText(completionOf(*gsd::findKeyword(name.toStdString()))) : name);
    setTextCursor(cursor);
}

void GsdEdit::keyPressEvent(QKeyEvent* event) {
    const bool choosing = completer_->popup()->isVisible();
    if (choosing && QList<int>{Qt::Key_Return, Qt::Key_Enter, Qt::Key_Tab, Qt::Key_Escape}.contains(event->key())) {
        event->ignore(); // the completer handles these keys
        return;
    }
    NumberedEdit::keyPressEvent(event);
    if (choosing || (!event->text().isEmpty() && event->text().front().isPrint())) {
        complete(false);
    }
}

void GsdEdit::mouseReleaseEvent(QMouseEvent* event) {
    NumberedEdit::mouseReleaseEvent(event);
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::ControlModifier) {
        goToDefinition();
    }
}

QString GsdEdit::helpAt(const QTextCursor& cursor) const {
    QStringList parts;
    for (const QTextEdit::ExtraSelection& mark : extraSelections()) {
        if (cursor.position() >= mark.cursor.selectionStart() && cursor.position() <= mark.cursor.selectionEnd()) {
            parts << mark.format.toolTip();
        }
    }
    const QString line = cursor.block().text();
    const auto [start, word] = GsdHighlighter::firstWord(line);
    if (const gsd::Keyword* keyword = keywordOf(line); keyword && cursor.positionInBlock() <= start + word.size()) {
        parts << core::compose("%1\n%2\n%3", formOf(*keyword), keyword->help, factsOf(*keyword));
    }
    return parts.join("\n\n");
}

bool GsdEdit::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return NumberedEdit::viewportEvent(event);
    }
    const auto* hover = static_cast<QHelpEvent*>(event);
    QToolTip::showText(hover->globalPos(), tipOf(helpAt(cursorForPosition(hover->pos()))), this);
    return true;
}

} // namespace bw::ui
