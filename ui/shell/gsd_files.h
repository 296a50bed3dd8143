#pragma once

#include "core/base/finding.h"
#include "database/draft_folder.h"

#include <QObject>

class QMenu;

namespace bw::ui {

class GsdPage;
class Workspace;

/// Starts, opens and checks GSD files, each in a tab.
class GsdFiles : public QObject {
    Q_OBJECT

public:
    explicit GsdFiles(Workspace& workspace);

    void addActionsTo(QMenu& menu);

    /// Opens a file in a tab, at the finding's line if it has one.
    void open(const QString& path, const core::Finding& at = {});
    /// Opens a copy of a file that a project or the catalogue holds.
    void openCopy(const core::GsdHandle& file);

    /// The texts in the editors that have changes.
    std::vector<database::Draft::Text> unsaved() const;
    void openDraft(const database::Draft::Text& text);

signals:
    /// The workspace has a new tab.
    void opened();
    void failed(const QString& message);
    void finished(const QString& message);

private:
    GsdPage* addPage(const core::GsdFile& file, const QString& path);
    void checkFolder(const QString& folder);

    Workspace& workspace_;
    int pagesMade_ = 0;
};

} // namespace bw::ui
