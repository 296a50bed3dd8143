#include "ui/gsd/find_bar.h"

#include "core/base/text.h"
#include "ui/common/widgets.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>

namespace bw::ui {

FindBar::FindBar(QPlainTextEdit& edit)
    : edit_(edit),
      wanted_(new QLineEdit),
      replacement_(new QLineEdit),
      matchCase_(new QCheckBox(tr("Match case"))),
      result_(mutedLabel()) {
    wanted_->setObjectName("findText");
    replacement_->setObjectName("replaceText");
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 3, 0, 0);
    grid->setSpacing(3);
    const auto addButton = [&](const QString& text, void (FindBar::*act)(), int row, int column) {
        auto* button = new QPushButton(text);
        connect(button, &QPushButton::clicked, this, act);
        grid->addWidget(button, row, column);
    };
    grid->addWidget(buddyLabel(tr("Find"), wanted_), 0, 0);
    grid->addWidget(wanted_, 0, 1);
    grid->addWidget(buddyLabel(tr("Replace with"), replacement_), 1, 0);
    grid->addWidget(replacement_, 1, 1);
    addButton(tr("Next"), &FindBar::findNext, 0, 2);
    addButton(tr("Previous"), &FindBar::findPrevious, 0, 3);
    addButton(tr("Replace"), &FindBar::replace, 1, 2);
    addButton(tr("Replace all"), &FindBar::replaceAll, 1, 3);
    grid->addWidget(matchCase_, 0, 4);
    addButton(tr("Close"), &FindBar::hide, 0, 5);
    grid->addWidget(result_, 1, 4, 1, 2);

    connect(wanted_, &QLineEdit::returnPressed, this, &FindBar::findNext);
    connect(replacement_, &QLineEdit::returnPressed, this, &FindBar::replace);
    connect(wanted_, &QLineEdit::textEdited, this, [this] {
        QTextCursor cursor = edit_.textCursor();
        cursor.setPosition(cursor.selectionStart()); // so that the match can grow where it is
        edit_.setTextCursor(cursor);
        findNext();
    });
    hide();
}

void FindBar::open() {
    if (const QString selected = edit_.textCursor().selectedText();
        !selected.isEmpty() && !selected.contains(QChar::ParagraphSeparator)) {
        wanted_->setText(selected);
    }
    show();
    wanted_->selectAll();
    wanted_->setFocus();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        hide();
        edit_.setFocus();
    } else {
        QWidget::keyPressEvent(event);
    }
}

QTextDocument::FindFlags FindBar::options() const {
    return matchCase_->isChecked() ? QTextDocument::FindCaseSensitively : QTextDocument::FindFlags();
}

void FindBar::find(QTextDocument::FindFlags direction) {
    const QTextDocument& text = *edit_.document();
    QTextCursor found = text.find(wanted_->text(), edit_.textCursor(), options() | direction);
    if (found.isNull()) {
        found = text.find(wanted_->text(), direction ? text.characterCount() - 1 : 0, options() | direction);
    }
    if (!found.isNull()) {
        edit_.setTextCursor(found);
    }
    result_->setText(found.isNull() && !wanted_->text().isEmpty() ? tr("Not found") : QString());
}

void FindBar::replace() {
    QTextCursor cursor = edit_.textCursor();
    if (cursor.hasSelection() &&
        cursor.selectedText().compare(wanted_->text(), options() ? Qt::CaseSensitive : Qt::CaseInsensitive) == 0) {
        cursor.insertText(replacement_->text());
    }
    findNext();
}

void FindBar::replaceAll() {
    QTextCursor whole(edit_.document());
    int count = 0;
    whole.beginEditBlock();
    for (QTextCursor found = whole; !(found = edit_.document()->find(wanted_->text(), found, options())).isNull();
         ++count) {
        found.insertText(replacement_->text());
    }
    whole.endEditBlock();
    result_->setText(core::compose(tr("%1 replaced"), count));
}

} // namespace bw::ui
