#include "ui/shell/project_files.h"

#include "core/base/text.h"
#include "core/project/demo.h"
#include "database/project_file.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/widgets.h"

#include <QDir>
#include <QRegularExpression>
#include <QSettings>

namespace bw::ui {
namespace {

using core::compose;

void proceed(const ProjectFiles::Next& next) {
    if (next) {
        next();
    }
}

} // namespace

ProjectFiles::ProjectFiles(Document& document, QWidget* window)
    : QObject(window), document_(document), window_(window) {}

void ProjectFiles::startNew(bool withMaster, const Next& next) {
    whenSaved([=, this] {
        document_.replace({withMaster ? core::newProject() : core::Project()}, {});
        proceed(next);
    });
}

void ProjectFiles::open(const QString& path, const Next& next) {
    const auto read = [path] { return std::pair(database::openWholeProject(path), database::isProjectFile(path)); };
    inBackground(this, read, [=, this](const auto& result) {
        if (!result.first) {
            emit failed(result.first.error().message);
            return;
        }
        whenSaved([=, this] {
            // Text and the demo are imported: saving them makes a project file.
            document_.replace(*result.first, result.second ? QFileInfo(path).absoluteFilePath() : QString());
            if (path != core::kDemoName) {
                remember(path);
            }
            proceed(next);
        });
    });
}

void ProjectFiles::chooseAndOpen() {
    chooseFiles(window_, {FileRequest::Mode::Open, tr("Open a project"), tr("Projects (*.bwp *.json);;All files (*)")},
                [this](const QStringList& paths) { open(paths.front()); });
}

void ProjectFiles::whenSaved(const Next& next) {
    if (!document_.isModified()) {
        next();
        return;
    }
    askToSave(window_, document_.title(), [this, next] { save(next); }, next);
}

void ProjectFiles::save(const Next& next) {
    if (document_.path().isEmpty()) {
        saveAs(next);
    } else {
        saveTo(document_.path(), next);
    }
}

void ProjectFiles::saveAs(const Next& next) {
    chooseFiles(window_,
                {FileRequest::Mode::Save, tr("Save the project"), tr("Projects (*.bwp)"), suggestedName(".bwp")},
                [this, next](const QStringList& paths) { saveTo(paths.front(), next); });
}

void ProjectFiles::saveTo(const QString& path, const Next& next) {
    if (std::exchange(saving_, true)) {
        afterSaving_ = [=, this] { saveTo(path, next); }; // else the older state might be the one that lands last
        return;
    }
    const core::Project project = document_.project();
    const int generation = document_.generation();
    inBackground(
        this, [=] { return database::saveProject(project, path); },
        [=, this](const core::Result<>& saved) {
            saving_ = false;
            if (!saved) {
                emit failed(saved.error().message + ' ' + tr("Your changes are still here: save them somewhere else."));
            } else if (generation == document_.generation()) {
                document_.markSaved(project, path);
                remember(path);
                emit finished(compose(tr("Saved %1"), QDir::toNativeSeparators(path)));
                proceed(next);
            }
            proceed(std::exchange(afterSaving_, {}));
        });
}

void ProjectFiles::exportText() {
    chooseFiles(
        window_, {FileRequest::Mode::Save, tr("Export as text"), tr("Project text (*.json)"), suggestedName(".json")},
        [this](const QStringList& paths) {
            inBackground(
                this, [project = document_.project(), paths] { return writeProjectText(project, paths.front()); },
                [this, paths](const core::Result<>& written) {
                    if (written) {
                        emit finished(compose(tr("Wrote %1, and its GSD files beside it"),
                                              QDir::toNativeSeparators(paths.front())));
                    } else {
                        emit failed(written.error().message);
                    }
                });
        });
}

QString ProjectFiles::suggestedName(const QString& ending) const {
    static const QRegularExpression forbidden(R"([/\\:*?"<>|])");
    return (document_.path().isEmpty() ? document_.title().replace(forbidden, "-")
                                       : QFileInfo(document_.path()).completeBaseName()) +
           ending;
}

QStringList ProjectFiles::recent() {
    return QSettings().value("recent").toStringList();
}

void ProjectFiles::remember(const QString& path) {
    constexpr qsizetype kKept = 8;
    QStringList paths = QStringList{QFileInfo(path).absoluteFilePath()} + recent();
    paths.removeDuplicates();
    QSettings().setValue("recent", paths.mid(0, kKept));
}

} // namespace bw::ui
