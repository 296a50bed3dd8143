#pragma once

#include "core/devices/gsd_analysis.h"
#include "ui/gsd/numbered_edit.h"

#include <QTimer>

class QCompleter;
class QStringListModel;

namespace bw::ui {

/// Edits the text of a GSD file. It checks it while you type, completes and explains keywords, and follows references.
class GsdEdit : public NumberedEdit {
    Q_OBJECT

public:
    explicit GsdEdit(const QString& text);

    /// Null at first, and a moment behind the text while that changes.
    const std::shared_ptr<const core::GsdAnalysis>& analysis() const { return analysis_; }

    void goToDefinition();
    /// Offers completions. If the user has `asked`, it does so even before a letter is typed.
    void complete(bool asked);

signals:
    void analysed();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    void analyse();
    void underline();
    gsd::Scope scopeOf(const QTextBlock& line) const;
    void insertCompletion(const QString& name);
    QString helpAt(const QTextCursor& cursor) const;

    std::shared_ptr<const core::GsdAnalysis> analysis_;
    QTimer pause_;
    bool analysing_ = false;
    bool stale_ = true;
    QStringListModel* offered_;
    QCompleter* completer_;
};

} // namespace bw::ui
