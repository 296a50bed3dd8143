#include "ui/shell/station_actions.h"

#include "core/base/text.h"
#include "core/devices/gsd_check.h"
#include "core/edit/new_stations.h"
#include "core/recover/late_gsd.h"
#include "database/project_file.h"
#include "ui/catalog/device_dialog.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/mime_types.h"
#include "ui/common/widgets.h"
#include "ui/fms/connect_dialog.h"
#include "ui/station/update_dialog.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>

namespace bw::ui {

using core::compose;

StationActions::StationActions(Document& document, QWidget* window)
    : QObject(window), document_(document), window_(window) {
    forSelection_ << add("editStation", tr("&Edit station"), {}, Qt::ALT | Qt::Key_Return,
                         [this] { emit editRequested(selected()->id); });
    diagnose_ = add("diagnose", tr("&Diagnosis"), "diagnosis", Qt::CTRL | Qt::Key_D,
                    [this] { emit diagnosisRequested(selected()->address); });
    manage_ = add("management", tr("Management (FMA&7)"), "manage", Qt::CTRL | Qt::SHIFT | Qt::Key_M,
                  [this] { emit managementRequested(selected() ? std::optional(selected()->address) : std::nullopt); });
    addSeparator();
    addSlave_ = add("addSlave", tr("Add &slave…"), "add", Qt::Key_Insert, [this] {
        const DeviceDialog* dialog = chooseDevice(tr("Add a slave"), {}, true);
        connect(dialog, &DeviceDialog::deviceChosen, this, &StationActions::addDevice);
        connect(dialog, &DeviceDialog::filesChosen, this, &StationActions::addFromFiles);
    });
    addSlave_->setToolTip(tr("Add a slave from the catalogue, or from its GSD file"));
    add("addRawSlave", tr("Add slave &without a GSD file"), {}, {},
        [this] { addStation(core::newStation(document_.project(), nullptr)); });
    add("addMaster", tr("Add &master"), "master", {}, [this] { addStation(core::newMaster(document_.project())); });
    add("addFmsMaster", tr("Add FMS m&aster"), {}, {},
        [this] { addStation(core::newFmsStation(document_.project(), true)); });
    add("addFmsSlave", tr("Add FMS sla&ve"), {}, {},
        [this] { addStation(core::newFmsStation(document_.project(), false)); });
    forSelection_ << add("connectStations", tr("Co&nnect by FMS…"), "link", {},
                         [this] { offerConnection(document_, selected()->id, window_); });
    addSeparator();
    addClipboardActions();
    addSeparator();
    addGsdActions();
    forSelection_ << diagnose_;

    connect(&document_, &Document::selectionChanged, this, &StationActions::updateEnabled);
    connect(&document_, &Document::changed, this, &StationActions::updateEnabled);
    updateEnabled();
}

void StationActions::addClipboardActions() {
    const QList<QAction*> keyed{
        add("cutStation", tr("Cu&t station"), nullptr, QKeySequence::Cut,
            [this] {
                if (copySelected()) {
                    removeSelected();
                }
            }),
        add("copyStation", tr("&Copy station"), nullptr, QKeySequence::Copy, [this] { copySelected(); }),
        add("duplicateStation", tr("Dup&licate station"), nullptr, Qt::CTRL | Qt::SHIFT | Qt::Key_D,
            [this] { addCopies(allSelected()); }),
        add("removeStation", tr("Rem&ove station"), "remove", QKeySequence::Delete, [this] { removeSelected(); })};
    forSelection_ += keyed;
    QAction* pasting = add("pasteStation", tr("&Paste station"), nullptr, QKeySequence::Paste, [this] { paste(); });
    all_.move(all_.size() - 1, all_.size() - 3);
    for (QAction* action : keyed + QList{pasting}) {
        action->setShortcutContext(
            Qt::WidgetShortcut); // only in the tree and the diagram; elsewhere the keys do other things
    }
}

void StationActions::addGsdActions() {
    showGsd_ =
        add("showGsd", tr("Open a copy of its &GSD file"), "file", {}, [this] { emit gsdRequested(selected()->gsd); });
    forSelection_ << showGsd_ << add("updateGsd", tr("Update its GSD &file…"), nullptr, {}, [this] {
        const DeviceDialog* dialog =
            chooseDevice(tr("Choose the newer GSD file"),
                         selected()->ident() ? core::identText(*selected()->ident()) : QString(), false);
        connect(dialog, &DeviceDialog::deviceChosen, this, &StationActions::updateSelected);
        connect(dialog, &DeviceDialog::filesChosen, this, [this](const QStringList& paths) {
            inBackground(
                this, [paths] { return core::loadGsd(paths.front()); },
                [this](const core::Result<core::GsdHandle>& file) {
                    if (file) {
                        updateSelected(*file);
                    } else {
                        emit failed(file.error().message);
                    }
                });
        });
    });
}

DeviceDialog* StationActions::chooseDevice(const QString& title, const QString& words, bool takesSeveralFiles) {
    auto* dialog = new DeviceDialog(window_, title, words, takesSeveralFiles);
    connect(dialog, &QDialog::finished, this, &StationActions::catalogChanged);
    dialog->open();
    return dialog;
}

std::vector<core::Station> StationActions::allSelected() const {
    std::vector<core::Station> stations;
    for (const core::Station* station : document_.project().byAddress()) {
        if (std::ranges::binary_search(document_.allSelected(), station->id)) {
            stations.push_back(*station);
        }
    }
    return stations;
}

void StationActions::removeSelected() {
    const std::vector<core::StationId> ids = document_.allSelected();
    const QString text = ids.size() == 1 ? compose(tr("Remove station %1"), selected()->address)
                                         : compose(tr("Remove %1 stations"), ids.size());
    document_.edit({text, selected()->id}, [&](core::Project& project) {
        std::erase_if(project.stations,
                      [&](const core::Station& station) { return std::ranges::binary_search(ids, station.id); });
    });
}

void StationActions::addCopies(const std::vector<core::Station>& originals) {
    const QString text = core::counted(std::ssize(originals), tr("Add %1 station"), tr("Add %1 stations"));
    const auto added =
        document_.tryEdit({text, document_.project().nextId()}, [&](core::Project& project) -> core::Result<> {
            for (const core::Station& original : originals) {
                const core::Station copy = core::copyFor(project, original);
                if (copy.address < 0) {
                    return core::failure(tr("Every address from 0 to 125 is taken."));
                }
                project.add(copy);
            }
            return {};
        });
    if (!added) {
        emit failed(added.error().message);
    }
}

bool StationActions::copySelected() {
    const auto content = database::encodeProject({.stations = allSelected()});
    if (!content) {
        emit failed(content.error().message);
        return false;
    }
    auto* data = new QMimeData;
    data->setData(kStationMime, *content);
    data->setText(selected()->label());
    QGuiApplication::clipboard()->setMimeData(data);
    return true;
}

void StationActions::paste() {
    const QMimeData* data = QGuiApplication::clipboard()->mimeData();
    if (!data || !data->hasFormat(kStationMime)) {
        emit failed(tr("The clipboard holds no station. Copy one first, in this window or another."));
        return;
    }
    const auto copied = database::decodeProject(data->data(kStationMime), tr("The clipboard"));
    if (!copied) {
        emit failed(copied.error().message);
        return;
    }
    addCopies(copied->stations);
}

void StationActions::updateSelected(const core::GsdHandle& file) {
    const auto update = selected() ? core::giveGsd(document_.project(), *selected(), file)
                                   : core::failure(tr("Select a station first."));
    if (!update) {
        emit failed(update.error().message);
        return;
    }
    askToUpdate(window_, selected()->label(), *update,
                [this, file, id = selected()->id, address = selected()->address] {
                    document_.edit({compose(tr("Update station %1"), address), id}, [&](core::Project& project) {
                        core::Station& station = *project.find(id);
                        station = core::giveGsd(project, station, file).value().station;
                    });
                });
}

void StationActions::addDevice(const core::GsdHandle& file) {
    const core::StationId id = document_.project().nextId();
    addStation(core::newStation(document_.project(), file));
    // A station that is complete as it comes leaves the diagram in front, for the next one.
    if (const core::CompiledSlave* slave = document_.compiled().find(id); slave && !slave->usable) {
        emit editRequested(id);
    }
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
        const auto listed = core::gsdFilesIn(paths);
        std::vector<core::Result<core::GsdHandle>> files;
        if (!listed) {
            files.emplace_back(std::unexpected(listed.error()));
        } else if (listed->size() > paths.size()) {
            files.emplace_back(core::failure(
                tr("That archive holds several GSD files. Import it into the catalogue, and choose there.")));
        } else {
            std::ranges::transform(*listed, std::back_inserter(files), core::loadGsd);
        }
        return files;
    };
    inBackground(this, load, [this](const auto& files) {
        for (const auto& file : files) {
            if (file && files.size() == 1) {
                addDevice(*file);
            } else if (file) {
                addStation(core::newStation(document_.project(), *file));
            } else {
                emit failed(file.error().message);
            }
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
    return document_.selected();
}

void StationActions::setAvailable(bool projectOpen) {
    available_ = projectOpen;
    updateEnabled();
}

void StationActions::updateEnabled() {
    for (QAction* action : all_) {
        action->setEnabled(available_ && (selected() || !forSelection_.contains(action)));
    }
    showGsd_->setEnabled(showGsd_->isEnabled() && selected()->gsd);
}

} // namespace bw::ui
