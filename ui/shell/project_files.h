#pragma once

#include "core/formats/project_text.h"
#include "database/draft_folder.h"
#include "ui/shell/foreign_files.h"

#include <QObject>

#include <functional>

class QWidget;

namespace bw::ui {

class Document;

/// New, open, save and export. The disk is used on another thread.
class ProjectFiles : public QObject {
    Q_OBJECT

public:
    using Next = std::function<void()>;

    ProjectFiles(Document& document, QWidget* window);

    // Each of these first asks about unsaved changes, and calls `next` only if it succeeds.
    void startNew(bool withMaster, const Next& next = {});
    void open(const QString& path, const Next& next = {});
    void chooseAndOpen();
    /// Opens the project that the draft came from, if possible, and applies the draft as an edit.
    void recover(const database::Draft& draft, const Next& next);
    void whenSaved(const Next& next);

    ForeignFiles& foreign() const { return *foreign_; }

    void save(const Next& next = {});
    void saveAs(const Next& next = {});
    void exportText();

    /// The stamp of the project's file when we last read or wrote it.
    const core::FileStamp& stamp() const { return hold_.stamp; }
    static QStringList recent();

signals:
    void failed(const QString& message);
    void finished(const QString& message);
    void openElsewhere(const QString& warning);
    void changedOnDisk();
    void saved();

private:
    /// What we know of a project file while it is the open one.
    struct Hold {
        std::shared_ptr<core::FileClaim> claim{};
        core::FileStamp stamp{};

        /// A hold on `path`. It reuses the claim if that is on the same path and nobody else had claimed the file.
        Hold movedTo(const QString& path) const;
    };
    struct Opened {
        core::Result<core::LoadedProject> loaded;
        Hold hold{};
    };

    void read(const QString& path, std::function<void(const Opened&)> done);
    void take(core::LoadedProject loaded, const Hold& hold);
    void warnOfOthers();
    void watchDisk();
    void saveTo(const QString& path, const Next& next, bool overForeignChanges);
    void remember(const QString& path);
    QString suggestedName(const QString& ending) const;

    Document& document_;
    ForeignFiles* foreign_;
    QWidget* window_;
    Hold hold_;
    core::FileStamp noticed_; ///< the last change on disk that the user was told of
    bool watching_ = false;
    bool saving_ = false;
    Next afterSaving_;
};

} // namespace bw::ui
