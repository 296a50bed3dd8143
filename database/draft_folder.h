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
    core::FileStamp stamp{}; ///< of that file, as the edits began from it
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
    /// The draft stays, for the next start to find.
    ~DraftFolder() = default;

    /// The latest one whose program has ended, now ours; or null.
    static std::shared_ptr<DraftFolder> findAbandoned();

    QDateTime time() const;

    core::Result<> store(const Draft& draft);
    core::Result<Draft> load();
    /// For good: a `store` that comes later does nothing.
    void discard();

private:
    QString path_;
    QLockFile lock_;
    std::mutex mutex_;
    bool isDiscarded_ = false;
};

} // namespace bw::database
