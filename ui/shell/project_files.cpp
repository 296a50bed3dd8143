#include "ui/shell/project_files.h"

#include "core/base/text.h"
#include "core/edit/new_stations.h"
#include "core/formats/demo.h"
#include "core/import/foreign_file.h"
#include "database/project_file.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/widgets.h"

#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QTimer>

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
    : QObject(window), document_(document), foreign_(new ForeignFiles(document, window)), window_(window) {
    connect(foreign_, &ForeignFiles::failed, this, &ProjectFiles::failed);
    // Poll the file, as change notifications do not work across a network share.
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &ProjectFiles::watchDisk);
    timer->start(std::chrono::seconds(2));
}

ProjectFiles::Hold ProjectFiles::Hold::movedTo(const QString& path) const {
    const QString absolute = QFileInfo(path).absoluteFilePath();
    return {claim && claim->path() == absolute && claim->warning().isEmpty()
                ? claim
                : std::make_shared<core::FileClaim>(absolute),
            core::FileStamp::of(path)};
}

void ProjectFiles::startNew(bool withMaster, const Next& next) {
    whenSaved([=, this] {
        take({withMaster ? core::newProject() : core::Project()}, {});
        proceed(next);
    });
}

void ProjectFiles::read(const QString& path, std::function<void(const Opened&)> done) {
    inBackground(
        this,
        [path, before = hold_] {
            // Text and the demo are imported: saving them makes a project file.
            const Hold hold = database::isProjectFile(path) ? before.movedTo(path) : Hold();
            return Opened{database::openWholeProject(path), hold};
        },
        std::move(done));
}

void ProjectFiles::take(core::LoadedProject loaded, const Hold& hold) {
    hold_ = hold;
    noticed_ = hold.stamp;
    document_.replace(std::move(loaded), hold.claim ? hold.claim->path() : QString());
    warnOfOthers();
}

void ProjectFiles::warnOfOthers() {
    if (hold_.claim && !hold_.claim->warning().isEmpty()) {
        emit openElsewhere(hold_.claim->warning());
    }
}

void ProjectFiles::open(const QString& path, const Next& next) {
    if (path != core::kDemoName && core::isImportable(path)) {
        foreign_->importProject(path, [=, this](const core::LoadedProject& loaded) {
            whenSaved([=, this] {
                take({loaded.project}, {}); // what the import has found would soon be out of date among the problems
                emit foreign_->summedUp(loaded.findings);
                proceed(next);
            });
        });
        return;
    }
    read(path, [=, this](const Opened& opened) {
        if (!opened.loaded) {
            emit failed(opened.loaded.error().message);
            return;
        }
        const auto go = [=, this](const Opened& latest) {
            take(latest.loaded.value_or(*opened.loaded), latest.hold);
            if (path != core::kDemoName) {
                remember(path);
            }
            proceed(next);
        };
        if (document_.isModified()) {
            whenSaved([=, this] { read(path, go); }); // the save may be to this very file
        } else {
            go(opened);
        }
    });
}

void ProjectFiles::recover(const database::Draft& draft, const Next& next) {
    whenSaved([=, this] {
        read(draft.origin, [=, this](const Opened& opened) {
            take(opened.loaded.value_or(core::LoadedProject()),
                 opened.loaded ? Hold{opened.hold.claim, draft.stamp} : Hold());
            document_.edit({tr("Recover the draft")}, [&](core::Project& project) { project = *draft.project; });
            proceed(next);
        });
    });
}

void ProjectFiles::watchDisk() {
    if (!hold_.claim || saving_ || std::exchange(watching_, true)) {
        return;
    }
    inBackground(
        this,
        [claim = hold_.claim] {
            claim->renew();
            return core::FileStamp::of(claim->path());
        },
        [this, known = hold_.stamp](const core::FileStamp& stamp) {
            watching_ = false;
            const bool isForeign = !saving_ && known == hold_.stamp && stamp != known && stamp.modified.isValid();
            if (isForeign && std::exchange(noticed_, stamp) != stamp) {
                emit changedOnDisk();
            }
        });
}

void ProjectFiles::chooseAndOpen() {
    chooseFiles(window_,
                {FileRequest::Mode::Open, tr("Open a project"),
                 tr("Projects (*.bwp *.json *.s7p *.zip *.cfg *.conf);;All files (*)")},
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
        saveTo(document_.path(), next, false);
    }
}

void ProjectFiles::saveAs(const Next& next) {
    chooseFiles(window_,
                {FileRequest::Mode::Save, tr("Save the project"), tr("Projects (*.bwp)"), suggestedName(".bwp")},
                [this, next](const QStringList& paths) { saveTo(paths.front(), next, true); });
}

void ProjectFiles::saveTo(const QString& path, const Next& next, bool overForeignChanges) {
    if (std::exchange(saving_, true)) {
        // Wait for the running save, or the older state might be written last.
        afterSaving_ = [=, this, generation = document_.generation()] {
            if (generation == document_.generation()) {
                saveTo(path, next, overForeignChanges);
            }
        };
        return;
    }
    const core::Project project = document_.project();
    const int generation = document_.generation();
    using Outcome = std::optional<core::Result<Hold>>; // empty if somebody else has changed the file
    const auto write = [=, hold = hold_]() -> Outcome {
        const auto turn = core::awaitTurnAt(path);
        const core::FileStamp stamp = core::FileStamp::of(path);
        if (!overForeignChanges && stamp.modified.isValid() && stamp != hold.stamp) {
            return std::nullopt;
        }
        const auto written = database::saveProject(project, path, core::MayReplace::Anything);
        return written ? core::Result<Hold>(hold.movedTo(path)) : std::unexpected(written.error());
    };
    inBackground(this, write, [=, this](const Outcome& outcome) {
        saving_ = false;
        if (!outcome) {
            confirm(window_,
                    compose(tr("Another program has changed %1 since it was opened. Replace those changes with yours?"),
                            QDir::toNativeSeparators(path)),
                    tr("Replace"), [=, this] { saveTo(path, next, true); });
        } else if (!*outcome) {
            emit failed(outcome->error().message + ' ' + tr("Your changes are still here: save them somewhere else."));
        } else if (generation == document_.generation()) {
            hold_ = **outcome;
            document_.markSaved(project, hold_.claim->path());
            remember(path);
            emit finished(compose(tr("Saved %1"), QDir::toNativeSeparators(path)));
            emit saved();
            warnOfOthers();
            if (next) {
                whenSaved(next); // it may have been edited meanwhile
            }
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
