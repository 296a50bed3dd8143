#include "ui/shell/gsd_files.h"

#include "core/base/text.h"
#include "ui/common/background.h"
#include "ui/common/widgets.h"
#include "ui/gsd/check_page.h"
#include "ui/gsd/gsd_edit.h"
#include "ui/gsd/gsd_page.h"
#include "ui/shell/workspace.h"

#include <QDir>
#include <QMenu>

namespace bw::ui {

GsdFiles::GsdFiles(Workspace& workspace) : QObject(&workspace), workspace_(workspace) {}

void GsdFiles::addActionsTo(QMenu& menu) {
    QMenu* templates = menu.addMenu(tr("New &GSD file"));
    for (const auto& [name, title] : {std::pair("compact", tr("&Compact slave")),
                                      std::pair("modular", tr("&Modular slave")), std::pair("master", tr("M&aster"))}) {
        templates->addAction(makeAction(this, name, title, nullptr, {}, [this, name] {
            addPage({QString(name) + ".gsd", core::gsdTemplate(name)}, {});
        }));
    }
    menu.addAction(makeAction(this, "openGsd", tr("Open a GSD &file…"), "file", Qt::CTRL | Qt::Key_G, [this] {
        chooseFiles(workspace_.window(), {FileRequest::Mode::OpenMany, tr("Open GSD files"), gsdFileFilter()},
                    [this](const QStringList& paths) {
                        for (const QString& path : paths) {
                            open(path);
                        }
                    });
    }));
    menu.addAction(makeAction(this, "checkFolder", tr("&Check a folder of GSD files…"), nullptr, {}, [this] {
        chooseFiles(workspace_.window(), {FileRequest::Mode::Folder, tr("Check the GSD files in a folder")},
                    [this](const QStringList& paths) { checkFolder(paths.front()); });
    }));
}

void GsdFiles::open(const QString& path, const core::Finding& at) {
    inBackground(
        this, [path] { return core::loadGsd(path); },
        [=, this](const core::Result<core::GsdHandle>& file) {
            if (!file) {
                emit failed(file.error().message);
                return;
            }
            const auto pages = workspace_.pages<GsdPage>();
            const auto known = std::ranges::find_if(
                pages, [&](const GsdPage* page) { return QFileInfo(page->path()) == QFileInfo(path); });
            const bool outdated = known != pages.end() && !(*known)->isModified() && !(*known)->holds((*file)->content);
            if (outdated) {
                workspace_.closePage(*known);
            }
            GsdPage* page = known == pages.end() || outdated ? addPage(**file, path) : *known;
            workspace_.setCurrentWidget(page);
            if (at.line) {
                page->showProblem(at);
            }
        });
}

void GsdFiles::openCopy(const core::GsdHandle& file) {
    addPage(*file, {});
}

std::vector<database::Draft::Text> GsdFiles::unsaved() const {
    std::vector<database::Draft::Text> texts;
    for (const GsdPage* page : workspace_.pages<GsdPage>()) {
        if (page->isModified()) {
            texts.push_back({page->name(), page->draft()});
        }
    }
    return texts;
}

void GsdFiles::openDraft(const database::Draft::Text& text) {
    addPage(*core::makeGsd(text.name, text.content), {})->edit().document()->setModified(true);
}

GsdPage* GsdFiles::addPage(const core::GsdFile& file, const QString& path) {
    emit opened();
    auto* page = new GsdPage(file, path);
    connect(page, &GsdPage::failed, this, &GsdFiles::failed);
    connect(page, &GsdPage::saved, this, [this](const QString& target) {
        emit finished(core::compose(tr("Saved %1"), QDir::toNativeSeparators(target)));
    });
    workspace_.showPage(core::compose("gsd:%1", ++pagesMade_), [page] { return page; })->setFocus();
    return page;
}

void GsdFiles::checkFolder(const QString& folder) {
    emit opened();
    Page* page = workspace_.showPage("check:" + folder, [&] {
        auto* made = new CheckPage(folder);
        connect(made, &CheckPage::findingChosen, this, &GsdFiles::open);
        return made;
    });
    static_cast<CheckPage*>(page)->check();
}

} // namespace bw::ui
