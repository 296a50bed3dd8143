#include "ui/gsd/numbered_edit.h"

#include "ui/common/look.h"

#include <QPainter>
#include <QTextBlock>

namespace bw::ui {
namespace {

constexpr int kPadding = 6;

} // namespace

NumberedEdit::NumberedEdit() : gutter_(new QWidget(this)) {
    setFont(fixedFont());
    setLineWrapMode(NoWrap);
    setTabStopDistance(fontMetrics().horizontalAdvance(' ') * 8);
    gutter_->installEventFilter(this);
    connect(this, &QPlainTextEdit::blockCountChanged, this, &NumberedEdit::placeGutter);
    connect(this, &QPlainTextEdit::updateRequest, gutter_, qOverload<>(&QWidget::update));
    placeGutter();
}

QString NumberedEdit::exactText() const {
    return document()->toRawText().replace(QChar::ParagraphSeparator, '\n');
}

QTextCursor NumberedEdit::cursorAt(int line, int column) const {
    const QTextBlock block = document()->findBlockByNumber(std::clamp(line, 1, blockCount()) - 1);
    QTextCursor cursor(block);
    cursor.setPosition(block.position() + std::clamp(column, 1, block.length()) - 1);
    return cursor;
}

void NumberedEdit::goTo(int line, int column) {
    setTextCursor(cursorAt(line, column));
    centerCursor();
    setFocus();
}

bool NumberedEdit::eventFilter(QObject* watched, QEvent* event) {
    if (watched == gutter_ && event->type() == QEvent::Paint) {
        paintGutter();
        return true;
    }
    return QPlainTextEdit::eventFilter(watched, event);
}

void NumberedEdit::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::InsertLineSeparator) && !isReadOnly()) {
        insertPlainText("\n"); // and not a break that looks like a line without being one
    } else {
        QPlainTextEdit::keyPressEvent(event);
    }
}

void NumberedEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    placeGutter();
}

void NumberedEdit::placeGutter() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 100))) + 2 * kPadding;
    if (viewportMargins().left() != width) {
        setViewportMargins(width, 0, 0, 0);
    }
    gutter_->setGeometry(contentsRect().left(), contentsRect().top(), width, viewport()->height());
}

void NumberedEdit::paintGutter() {
    QPainter painter(gutter_);
    painter.fillRect(gutter_->rect(), palette().window());
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const QRectF line = blockBoundingGeometry(block).translated(contentOffset());
        if (line.top() > gutter_->height()) {
            break;
        }
        painter.setPen(colourOf(block == textCursor().block() ? Tone::Plain : Tone::Muted));
        painter.drawText(QRectF(0, line.top(), gutter_->width() - kPadding, line.height()), Qt::AlignRight,
                         QString::number(block.blockNumber() + 1));
    }
}

} // namespace bw::ui
