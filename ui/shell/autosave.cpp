#include "ui/shell/autosave.h"

#include "core/base/text.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/shell/banner.h"
#include "ui/shell/gsd_files.h"
#include "ui/shell/project_files.h"
#include "ui/shell/settings.h"

namespace bw::ui {

using database::Draft;
using database::DraftFolder;

Autosave::Autosave(Document& document, ProjectFiles& files, GsdFiles& gsdFiles, QObject* parent)
    : QObject(parent), document_(document), files_(files), gsdFiles_(gsdFiles) {
    connect(&timer_, &QTimer::timeout, this, &Autosave::keep);
    // Update the draft after each save, or a recovery would bring back an older state.
    connect(&files_, &ProjectFiles::finished, this, &Autosave::keep);
    connect(&gsdFiles_, &GsdFiles::finished, this, &Autosave::keep);
    takeSettings();
}

void Autosave::takeSettings() {
    timer_.stop();
    if (const int seconds = Settings::load().autosaveSeconds; seconds > 0) {
        timer_.start(std::chrono::seconds(seconds));
    }
}

Draft Autosave::unsavedWork() const {
    Draft draft;
    draft.gsdFiles = gsdFiles_.unsaved();
    if (document_.isModified()) {
        draft.project = document_.project();
        draft.origin = document_.path();
        draft.stamp = files_.stamp();
    }
    return draft;
}

void Autosave::keep() {
    const Draft draft = timer_.isActive() ? unsavedWork() : Draft();
    if (draft == kept_ || std::exchange(isKeeping_, true)) {
        return;
    }
    inBackground(
        this, [folder = folder_, draft] { return folder->store(draft); },
        [this, draft](const core::Result<>& stored) {
            isKeeping_ = false;
            if (stored) {
                kept_ = draft;
            } else if (!hasFailed_) {
                emit failed(tr("No draft of your unsaved work can be kept, so save often.") + ' ' +
                            stored.error().message);
            }
            hasFailed_ = !stored;
        });
}

void Autosave::keepNow() {
    QThreadPool::globalInstance()->waitForDone(2000);
    if (const auto stored = folder_->store(unsavedWork()); !stored) {
        qWarning("%s", qPrintable(stored.error().message));
    }
}

void Autosave::offerRecovery(Banner& banner) {
    inBackground(this, &DraftFolder::findAbandoned, [this, &banner](const std::shared_ptr<DraftFolder>& abandoned) {
        if (abandoned) {
            banner.offer(core::compose(tr("Buswright ended with work that was not saved. There is a draft from %1."),
                                       abandoned->time().toString("yyyy-MM-dd HH:mm")),
                         {{tr("Recover"), [this, abandoned] { recover(abandoned); }},
                          {tr("Discard the draft"), [abandoned] { abandoned->discard(); }}});
        }
    });
}

void Autosave::recover(const std::shared_ptr<DraftFolder>& abandoned) {
    inBackground(
        this, [abandoned] { return abandoned->load(); },
        [this, abandoned](const core::Result<Draft>& draft) {
            if (!draft) {
                emit failed(draft.error().message);
                return;
            }
            const auto takeOver = [this, abandoned, draft = *draft] {
                std::ranges::for_each(draft.gsdFiles, std::bind_front(&GsdFiles::openDraft, &gsdFiles_));
                std::exchange(folder_, abandoned)->discard();
                kept_ = draft;
            };
            if (draft->project) {
                files_.recover(*draft, takeOver);
            } else {
                takeOver();
            }
        });
}

} // namespace bw::ui
