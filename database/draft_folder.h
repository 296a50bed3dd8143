#pragma once

#include "core/base/file_claim.h"
#include "core/model/project.h"

#include <mutex>

namespace bw::database {

/// Work that has not been saved.
struct Draft {
    struct Text {
        QString name;
        QByteArray content;

        bool operator==(const Text&) const = default;
    };

    std::optional<core::Project> project{};
    QString origin{};        ///< the project's file, if it has one
    core::FileStamp stamp{}; ///< The stamp that the project's file had when editing began.
    std::vector<Text> gsdFiles{};

    bool operator==(const Draft&) const = default;
};

/// Where one running window keeps its draft, among the user's application data. Any thread may use it.
class DraftFolder {
public:
    DraftFolder();
    explicit DraftFolder(const QString& path);
    DraftFolder(const DraftFolder&) = delete;
    DraftFolder& operator=(const DraftFolder&) = delete;
    /// Leaves the draft on disk, so that the next start can find it.
    ~DraftFolder() = default;

    /// Finds the latest draft whose program has ended, and locks it for this program. Returns null if there is none.
    static std::shared_ptr<DraftFolder> findAbandoned();

    QDateTime time() const;

    core::Result<> store(const Draft& draft);
    core::Result<Draft> load();
    /// Deletes the draft. Later calls of `store` do nothing.
    void discard();

private:
    QString path_;
    QLockFile lock_;
    std::mutex mutex_;
    bool isDiscarded_ = false;
};

} // namespace bw::database
