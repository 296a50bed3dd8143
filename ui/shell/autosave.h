#pragma once

#include "database/draft_folder.h"

#include <QTimer>

namespace bw::ui {

class Banner;
class Document;
class GsdFiles;
class ProjectFiles;

/// Keeps a draft of the unsaved work, away from the user's files, and offers one that a crash has left behind.
class Autosave : public QObject {
    Q_OBJECT

public:
    Autosave(Document& document, ProjectFiles& files, GsdFiles& gsdFiles, QObject* parent);

    void takeSettings();
    void offerRecovery(Banner& banner);
    /// Writes the draft at once, on the calling thread.
    void keepNow();
    /// Deletes the draft. Call this once the user has saved the work or given it up.
    void discard() { folder_->discard(); }

signals:
    void failed(const QString& message);

private:
    database::Draft unsavedWork() const;
    void keep();
    void recover(const std::shared_ptr<database::DraftFolder>& abandoned);

    Document& document_;
    ProjectFiles& files_;
    GsdFiles& gsdFiles_;
    QTimer timer_;
    std::shared_ptr<database::DraftFolder> folder_ = std::make_shared<database::DraftFolder>();
    database::Draft kept_;
    bool isKeeping_ = false;
    bool hasFailed_ = false;
};

} // namespace bw::ui
