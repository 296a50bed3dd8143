#include "ui/shell/station_actions.h"

#include "core/base/text.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/widgets.h"

#include <QAction>

namespace bw::ui {

using core::compose;

StationActions::StationActions(Document& document, QWidget* window) : QObject(window), document_(document) {
    forSelection_ << add("editStation", tr("&Edit station"), {}, Qt::ALT | Qt::Key_Return,
                         [this] { emit editRequested(selected()->id); });
    diagnose_ = add("diagnose", tr("&Diagnosis"), "diagnosis", Qt::CTRL | Qt::Key_D,
                    [this] { emit diagnosisRequested(selected()->address); });
    addSeparator();
    addSlave_ = add("addSlave", tr("Add &slave…"), "add", Qt::Key_Insert, [this, window] {
        chooseFiles(window, {FileRequest::Mode::OpenMany, tr("Add slaves from GSD files"), gsdFileFilter()},
                    [this](const QStringList& paths) { addFromFiles(paths); });
    });
    addSlave_->setToolTip(tr("Add a slave from its GSD file"));
    add("addRawSlave", tr("Add slave &without a GSD file"), {}, {},
        [this] { addStation(core::newStation(document_.project(), nullptr)); });
    add("addMaster", tr("Add &master"), "master", {}, [this] { addStation(core::newMaster(document_.project())); });
    addSeparator();
    QAction* remove = add("removeStation", tr("&Remove station"), "remove", QKeySequence::Delete, [this] {
        const core::StationId id = selected()->id;
        document_.edit({compose(tr("Remove station %1"), selected()->address), id}, [&](core::Project& project) {
            std::erase_if(project.stations, [&](const core::Station& station) { return station.id == id; });
        });
    });
    remove->setShortcutContext(Qt::WidgetShortcut); // of the tree and the diagram; elsewhere the key has other work
    forSelection_ << diagnose_ << remove;

    connect(&document_, &Document::selectionChanged, this, &StationActions::updateEnabled);
    updateEnabled();
}

QAction* StationActions::add(const char* name, const QString& text, const char* iconName, const QKeySequence& keys,
                             std::function<void()> act) {
    return all_.emplace_back(makeAction(this, name, text, iconName, keys, std::move(act)));
}

void StationActions::addSeparator() {
    all_ << new QAction(this);
    all_.back()->setSeparator(true);
}

void StationActions::addFromFiles(const QStringList& paths) {
    const auto load = [paths] {
        std::vector<core::Result<core::GsdHandle>> files;
        std::ranges::transform(paths, std::back_inserter(files), core::loadGsd);
        return files;
    };
    inBackground(this, load, [this](const auto& files) {
        for (const auto& file : files) {
            if (file) {
                addStation(core::newStation(document_.project(), *file));
            } else {
                emit failed(file.error().message);
            }
        }
        if (files.size() == 1 && files.front() && selected()) {
            emit editRequested(selected()->id);
        }
    });
}

void StationActions::addStation(const core::Station& station) {
    if (station.address < 0) {
        emit failed(tr("Every address from 0 to 125 is taken."));
        return;
    }
    document_.edit({compose(tr("Add station %1"), station.address), document_.project().nextId()},
                   [&](core::Project& project) { project.add(station); });
}

const core::Station* StationActions::selected() const {
    return document_.selection() ? document_.project().find(*document_.selection()) : nullptr;
}

void StationActions::setAvailable(bool projectOpen) {
    available_ = projectOpen;
    updateEnabled();
}

void StationActions::updateEnabled() {
    for (QAction* action : all_) {
        action->setEnabled(available_ && (selected() || !forSelection_.contains(action)));
    }
}

} // namespace bw::ui
