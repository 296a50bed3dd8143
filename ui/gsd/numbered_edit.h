#pragma once

#include <QPlainTextEdit>

namespace bw::ui {

/// A text editor with line numbers.
class NumberedEdit : public QPlainTextEdit {
    Q_OBJECT

public:
    NumberedEdit();

    /// Unlike toPlainText, it keeps a no-break space.
    QString exactText() const;
    /// A cursor at this line and column, or at the nearest position that exists. Both count from 1.
    QTextCursor cursorAt(int line, int column) const;
    void goTo(int line, int column = 1);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void placeGutter();
    void paintGutter();

    QWidget* gutter_;
};

} // namespace bw::ui
