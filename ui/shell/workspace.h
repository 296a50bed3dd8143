#pragma once

#include "core/base/clock.h"
#include "core/base/finding.h"
#include "ui/common/page.h"

#include <QPointer>
#include <QTabWidget>

#include <map>

class QToolButton;

namespace bw::ui {

class BusDiagram;
class Document;
class OnlineController;
class AddressPage;
class DevicePage;
class DrivePage;
class InstrumentPage;
class LogbookPage;
class MasterPage;
class RecordsPage;
class ScanPage;
class TrafficPage;

/// The tabs: the diagram first, and then the editors and online views as they are opened, each once.
class Workspace : public QTabWidget {
    Q_OBJECT

public:
    Workspace(Document& document, OnlineController& online, BusDiagram* diagram);
    ~Workspace() override;

    void showBus();
    void showStation(core::StationId station, const QString& key = {}, std::optional<int> slot = {});
    void showStationTable();
    void showLiveList();
    void showFmsMonitor();
    void showIoMonitor();
    void showMonitor();
    void showCapture(const QString& path, std::optional<core::Instant> atTime = std::nullopt);
    void showReport();
    /// Reads the project at `path`, and compares the open project with it.
    void showComparison(const QString& path);
    void showHelp();
    AddressPage* showAddresses();
    LogbookPage* showLogbook();
    ScanPage* showScan();
    MasterPage* showOtherMaster();
    RecordsPage* showRecords();
    DrivePage* showDrive();
    InstrumentPage* showInstrument();
    DevicePage* showOwnStation();
    /// Shows the management page of the station at `address`, or of our own adapter if `address` is empty.
    void showManagement(std::optional<int> address);
    void showDiagnosis(int address);
    /// Goes to where a finding about the project can be mended.
    void reveal(const core::Finding& finding);

    /// Brings the page with this name to the front, and makes it first if there is none.
    Page* showPage(const QString& name, const std::function<Page*()>& make);
    /// Closes a page. If its file has unsaved changes, asks the user first.
    void closePage(Page* page);
    /// Goes through the files with unsaved changes, and calls `next` unless the user cancels.
    void whenSaved(const std::function<void()>& next, int fromTab = 0);
    bool hasUnsavedFiles() const;
    /// Whether the user is looking at a bus or its traffic, rather than building a project.
    bool isDiagnosing() const;
    /// Keeps the open tabs for the next time that this project is opened.
    void rememberTabs() const;
    Page* currentPage() const { return pageAt(currentIndex()); }

    template <class Kind>
    QList<Kind*> pages() const {
        QList<Kind*> found;
        for (int index = 0; index < count(); ++index) {
            if (auto* page = qobject_cast<Kind*>(widget(index))) {
                found << page;
            }
        }
        return found;
    }

signals:
    void currentPageChanged(bw::ui::Page* page);
    /// A page asks to connect to the bus with `address` as our own.
    void connectionWanted(int address);
    void failed(const QString& message);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void tabInserted(int index) override;
    void tabRemoved(int index) override;

private:
    template <class Kind, class... Arguments>
    Kind* showOnce(Arguments&... arguments) {
        return static_cast<Kind*>(showPage(Kind::staticMetaObject.className(), [&] { return new Kind(arguments...); }));
    }

    Page* pageAt(int index) const { return static_cast<Page*>(widget(index)); }
    void showTabMenu(const QPoint& point);
    Page* withRecovery(TrafficPage* page);
    void removePage(QWidget* page);
    void closeProjectPages();
    void restoreTabs();
    void showWayToBus();

    Document& document_;
    OnlineController& online_;
    std::map<QString, QPointer<Page>> pages_;
    QToolButton* home_;   ///< leads to the diagram while its tab may be scrolled out of sight
    QString projectPath_; ///< of the project that the tabs show
};

} // namespace bw::ui
