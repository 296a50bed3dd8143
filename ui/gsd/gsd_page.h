#pragma once

#include "core/devices/gsd_file.h"
#include "core/devices/gsd_text.h"
#include "ui/common/page.h"
#include "ui/gsd/snippet_dialogs.h"

#include <functional>

class QComboBox;
class QLabel;
class QToolBar;
class QTreeView;

namespace bw::ui {

class DevicePreview;
class FindBar;
class GsdEdit;
class RowModel;

/// The tab for one GSD file: its outline, its text, and a preview of the device.
class GsdPage : public Page {
    Q_OBJECT

public:
    using Next = std::function<void()>;

    /// `path` is empty for a file that is on no disk: a new one, or one from a project or the catalogue.
    GsdPage(const core::GsdFile& file, QString path);

    GsdEdit& edit() const { return *edit_; }
    const QString& path() const { return path_; }
    const QString& name() const { return name_; }
    bool isModified() const override;
    /// What saving would write, or UTF-8 where the text does not fit its encoding.
    QByteArray draft() const;
    /// Whether `content` is what the page has read or last written.
    bool holds(const QByteArray& content) const { return stored_.content() == content; }

    /// `save` and `saveAs` call `next` only if they succeed.
    void save(const Next& next = {});
    void saveAs(const Next& next = {});
    void whenSaved(const Next& next) override;

    core::Findings problems() const override;
    void showProblem(const core::Finding& finding) override;

    QString helpTopic() const override { return "gsd-files.md"; }

signals:
    void failed(const QString& message);
    void saved(const QString& path);

private:
    QToolBar* makeTools();
    QWidget* makeCodePageChoice();
    QTreeView* makeOutline();
    /// Shows a form, and puts its lines at the end of the file, or else before the first use of a parameter.
    void draft(const std::function<void(QWidget*, const QString&, const SnippetReceiver&)>& form, bool atEnd);
    void showAnalysis();
    void showState();
    void showPreview(bool shown);
    void saveTo(const QString& path, const Next& next);
    gsd::Encoding chosenEncoding() const;

    QString name_;
    QString path_;
    QByteArray bitmap_;
    core::GsdText stored_;
    GsdEdit* edit_;
    FindBar* find_;
    RowModel* outline_;
    DevicePreview* preview_;
    QWidget* textPart_;
    QAction* previewAction_ = nullptr;
    QComboBox* encoding_;
    QLabel* position_;
};

} // namespace bw::ui
