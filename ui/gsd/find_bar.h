#pragma once

#include <QTextDocument>
#include <QWidget>

class QCheckBox;
class QLabel;
class QLineEdit;
class QPlainTextEdit;

namespace bw::ui {

/// Find and replace for a text editor. It is hidden until it is opened.
class FindBar : public QWidget {
    Q_OBJECT

public:
    explicit FindBar(QPlainTextEdit& edit);

    /// Shows the bar, with the editor's selection as the text to find.
    void open();
    /// Searching in either direction wraps round at the end of the text.
    void findNext() { find({}); }
    void findPrevious() { find(QTextDocument::FindBackward); }

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    QTextDocument::FindFlags options() const;
    void find(QTextDocument::FindFlags direction);
    void replace();
    void replaceAll();

    QPlainTextEdit& edit_;
    QLineEdit* wanted_;
    QLineEdit* replacement_;
    QCheckBox* matchCase_;
    QLabel* result_;
};

} // namespace bw::ui
