#include "ui/common/document.h"
#include "ui/diagram/station_rows.h"
#include "ui/shell/workspace.h"

#include <QFileInfo>
#include <QSettings>

namespace bw::ui {
namespace {

/// For each project file, the names of its tabs, and then once more that of the one in front.
constexpr QLatin1StringView kTabsSetting("window/tabs");

} // namespace

void Workspace::rememberTabs() const {
    if (projectPath_.isEmpty()) {
        return;
    }
    const auto nameOf = [this](const QWidget* page) {
        const auto entry = std::ranges::find_if(pages_, [&](const auto& it) { return it.second == page; });
        const QString name = entry == pages_.end() ? QString() : entry->first;
        const auto& stations = document_.project().stations;
        const auto station = std::ranges::find(stations, name, [](const core::Station& it) { return rowKeyOf(it.id); });
        return station == stations.end() ? name : "address:" + QString::number(station->address); // ids are not saved
    };
    QStringList names;
    std::ranges::transform(pages<Page>(), std::back_inserter(names), nameOf);
    QVariantMap all = QSettings().value(kTabsSetting).toMap();
    all.removeIf([](const QVariantMap::iterator& entry) { return !QFileInfo::exists(entry.key()); });
    all[projectPath_] = names << nameOf(currentWidget());
    QSettings().setValue(kTabsSetting, all);
}

void Workspace::restoreTabs() {
    const std::map<QString, std::function<void()>> simple{{"", [this] { setCurrentIndex(0); }},
                                                          {"bus", [this] { showBus(); }},
                                                          {"live", [this] { showLiveList(); }},
                                                          {"fms", [this] { showFmsMonitor(); }},
                                                          {"monitor", [this] { showMonitor(); }},
                                                          {"logbook", [this] { showLogbook(); }},
                                                          {"master", [this] { showOtherMaster(); }},
                                                          {"bw::ui::AddressPage", [this] { showAddresses(); }},
                                                          {"bw::ui::DrivePage", [this] { showDrive(); }},
                                                          {"bw::ui::InstrumentPage", [this] { showInstrument(); }},
                                                          {"bw::ui::IoPage", [this] { showIoMonitor(); }},
                                                          {"bw::ui::RecordsPage", [this] { showRecords(); }},
                                                          {"bw::ui::ReportPage", [this] { showReport(); }},
                                                          {"bw::ui::StationTable", [this] { showStationTable(); }}};
    for (const QString& name : QSettings().value(kTabsSetting).toMap().value(document_.path()).toStringList()) {
        const int address = name.section(':', 1).toInt();
        if (simple.contains(name)) {
            simple.at(name)();
        } else if (const core::Station* station = document_.project().at(address);
                   station && name.startsWith("address:")) {
            showStation(station->id);
        } else if (name.startsWith("diagnosis:")) {
            showDiagnosis(address);
        }
    }
}

} // namespace bw::ui
