#include "core/base/text.h"
#include "core/explain/fms_errors.h"
#include "core/fms/stand_in.h"
#include "ui/commissioning/device_page.h"
#include "ui/commissioning/master_page.h"
#include "ui/commissioning/records_page.h"
#include "ui/commissioning/scan_page.h"
#include "ui/common/widgets.h"
#include "ui/devices/drive_page.h"
#include "ui/devices/instrument_page.h"
#include "ui/online/connection_bar.h"
#include "ui/online/online_controller.h"
#include "ui/shell/autosave.h"
#include "ui/shell/banner.h"
#include "ui/shell/editing_actions.h"
#include "ui/shell/gsd_files.h"
#include "ui/shell/main_window.h"
#include "ui/shell/project_files.h"
#include "ui/shell/settings.h"
#include "ui/shell/station_actions.h"
#include "ui/shell/workspace.h"

#include <QDir>
#include <QDockWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QToolButton>

namespace bw::ui {

using core::compose;

QList<QAction*> MainWindow::makeFileMenu(QToolBar& tools) {
    QAction* create =
        makeAction(this, "new", tr("&New project"), "new", QKeySequence::New, [this] { files_->startNew(true); });
    QAction* open = makeAction(this, "open", tr("&Open a project…"), "open", QKeySequence::Open,
                               [this] { files_->chooseAndOpen(); });
    QAction* demo = makeAction(this, "demo", tr("Try the &demo"), "demo", {}, [this] { openDemo(); });
    QAction* scan = makeAction(this, "scanBus", tr("Scan a &bus"), "scan", {}, [this] {
        files_->startNew(false, [this] {
            workspace_->showLiveList();
            connection_->offerSerialPort(false);
        });
    });
    QAction* listen = makeAction(this, "listenToBus", tr("&Listen to a running plant"), "listen", {}, [this] {
        leaveStartPage();
        workspace_->showMonitor();
        connection_->offerSerialPort(true);
    });
    QAction* capture = makeAction(this, "openCapture", tr("Open a &capture…"), "log", {}, [this] {
        chooseFiles(this,
                    {FileRequest::Mode::Open, tr("Open a capture"),
                     tr("Captures and hex logs (*.pcap *.pcapng *.txt *.log *.csv *.bin);;All files (*)")},
                    [this](const QStringList& paths) { openCapture(paths.front()); });
    });
    listen->setStatusTip(tr("Find a fault without sending anything"));
    capture->setStatusTip(tr("pcap, pcapng, or telegrams in hex"));
    create->setStatusTip(tr("Put slaves from their GSD files on a bus"));
    open->setStatusTip(tr("One of Buswright, STEP 7 or pyprofibus"));
    demo->setStatusTip(tr("A simulated bottling line with two faults to find"));
    scan->setStatusTip(tr("See who is on a real bus, without a project"));
    QAction* save = editing_->save();
    const QList<QAction*> writing{
        save, editing_->saveAs(),
        makeAction(this, "export", tr("&Export as text…"), {}, {}, [this] { files_->exportText(); }),
        makeAction(this, "exportPyprofibus", tr("Export for p&yprofibus…"), {}, {},
                   [this] { files_->foreign().exportForPyprofibus(); }),
        makeAction(this, "importSymbols", tr("&Import a symbol table…"), {}, {},
                   [this] { files_->foreign().chooseSymbols(); })};
    projectActions_ += writing;

    QMenu* menu = menuBar()->addMenu(tr("&File"));
    menu->addActions({create, open});
    menu->addMenu(makeRecentMenu());
    menu->addActions({demo, scan, listen});
    menu->addSeparator();
    menu->addActions(writing);
    menu->addActions(makeOutputActions());
    menu->addSeparator();
    gsdFiles_->addActionsTo(*menu);
    menu->addAction(capture);
    menu->addSeparator();
    menu->addAction(makeAction(this, "quit", tr("&Quit"), {}, Qt::CTRL | Qt::Key_Q, [this] { close(); }));
    tools.addActions({create, open, save});
    return {create, open, demo, scan, listen, capture};
}

QMenu* MainWindow::makeRecentMenu() {
    auto* menu = new QMenu(tr("Open &recent"), this);
    menu->setObjectName("recentMenu");
    connect(menu, &QMenu::aboutToShow, this, [this, menu] {
        menu->clear();
        for (const QString& path : ProjectFiles::recent()) {
            menu->addAction(withoutMnemonic(QDir::toNativeSeparators(path)), this, [this, path] { openProject(path); });
        }
        if (menu->isEmpty()) {
            menu->addAction(tr("None yet"))->setEnabled(false);
        }
    });
    return menu;
}

QList<QAction*> MainWindow::makeOutputActions() {
    const auto compare = [this] {
        chooseFiles(
            this,
            {FileRequest::Mode::Open, tr("Compare with another project"), tr("Projects (*.bwp *.json);;All files (*)")},
            [this](const QStringList& paths) { workspace_->showComparison(paths.front()); });
    };
    const QList<QAction*> actions{
        makeAction(this, "compareFile", tr("Co&mpare with another project…"), "unequal", {}, compare),
        makeAction(this, "report", tr("Report and &print"), "print", QKeySequence::Print,
                   [this] { workspace_->showReport(); })};
    projectActions_ += actions;
    return actions;
}

void MainWindow::makeEditMenu(QToolBar& tools) {
    QAction* undo = editing_->undo();
    QAction* redo = editing_->redo();
    QAction* bus = makeAction(this, "busParameters", tr("&Bus parameters"), "timing", Qt::CTRL | Qt::Key_B,
                              [this] { workspace_->showBus(); });
    QAction* addresses = makeAction(this, "addressTable", tr("A&ddress table"), "table", Qt::CTRL | Qt::Key_T,
                                    [this] { workspace_->showAddresses(); });
    QAction* table = makeAction(this, "stationTable", tr("Stat&ion table"), "table", Qt::CTRL | Qt::SHIFT | Qt::Key_T,
                                [this] { workspace_->showStationTable(); });
    projectActions_ << bus << table << addresses;

    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    menu->addActions({undo, redo});
    menu->addSeparator();
    menu->addActions({bus, table, addresses});
    menu->addActions(stations_->all());
    menu->removeAction(stations_->diagnose());
    menu->addSeparator();
    menu->addAction(makeAction(this, "settings", tr("Se&ttings…"), {}, Qt::CTRL | Qt::Key_Comma,
                               [this] { editSettings(this, [this] { autosave_->takeSettings(); }); }));
    tools.addActions({undo, redo});
    tools.addSeparator();
    tools.addActions({stations_->addSlave(), bus});
    qobject_cast<QToolButton*>(tools.widgetForAction(stations_->addSlave()))
        ->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    tools.addSeparator();
}

void MainWindow::makeOnlineMenu() {
    QAction* liveList = makeAction(this, "liveList", tr("&Live list"), "grid", Qt::CTRL | Qt::Key_L,
                                   [this] { workspace_->showLiveList(); });
    QAction* fms = makeAction(this, "fmsMonitor", tr("&FMS monitor"), "link", Qt::CTRL | Qt::Key_M,
                              [this] { workspace_->showFmsMonitor(); });
    QAction* monitor =
        makeAction(this, "busMonitor", tr("&Bus monitor"), "listen", Qt::Key_F7, [this] { workspace_->showMonitor(); });
    QAction* logbook = makeAction(this, "logbook", tr("Lo&gbook"), "log", Qt::Key_F8, [this] {
        leaveStartPage();
        workspace_->showLogbook();
    });
    projectActions_ << monitor << liveList << fms << connection_->connectAction();
    QMenu* menu = menuBar()->addMenu(tr("&Online"));
    menu->addActions({connection_->connectAction(), connection_->optionsAction()});
    menu->addSeparator();
    menu->addActions({connection_->scanAction(), liveList, stations_->diagnose(), monitor, logbook});
    menu->addSeparator();
    menu->addActions(makeCommissioningActions());
    menu->addSeparator();
    menu->addActions({fms, stations_->manage()});
    for (QAction* action : {connection_->connectAction(), connection_->scanAction()}) {
        connect(action, &QAction::triggered, this, [this] {
            if (online_->state() == OnlineController::State::Opening || online_->isOpen()) {
                banner_->hide();
                if (!workspace_->currentPage()->staysOnConnect()) {
                    workspace_->showLiveList();
                }
            }
        });
    }
}

QList<QAction*> MainWindow::makeCommissioningActions() {
    const auto selected = [this] { return document_->selected() ? document_->selected()->address : -1; };
    const QList<QAction*> actions{makeAction(this, "scanProject", tr("Read the bus into the &project"), "scan", {},
                                             [this] { workspace_->showScan()->scan(); }),
                                  makeAction(this, "compareProject", tr("Compare &with the project"), "unequal", {},
                                             [this] { workspace_->showScan()->compare(); }),
                                  makeAction(this, "ioMonitor", tr("&I/O monitor and master"), "pulse",
                                             Qt::CTRL | Qt::Key_I, [this] { workspace_->showIoMonitor(); }),
                                  makeAction(this, "otherMasters", tr("Other &master"), "master", {},
                                             [=, this] { workspace_->showOtherMaster()->showStation(selected()); }),
                                  makeAction(this, "records", tr("DP-&V1 records and inventory"), "module", {},
                                             [=, this] { workspace_->showRecords()->showStation(selected()); }),
                                  makeAction(this, "drive", tr("D&rive"), "drive", {},
                                             [=, this] { workspace_->showDrive()->showStation(selected()); }),
                                  makeAction(this, "instrument", tr("PA i&nstrument"), "valve", {},
                                             [=, this] { workspace_->showInstrument()->showStation(selected()); }),
                                  makeAction(this, "deviceDiagnostics", tr("D&evice diagnostics"), "own", {},
                                             [this] { workspace_->showOwnStation(); }),
                                  makeAction(this, "adapterTest", tr("&Adapter test"), "timing", {},
                                             [this] { workspace_->showOwnStation()->showAdapterTest(); }),
                                  makeAction(this, "hardwareCheck", tr("&Hardware check"), {}, {},
                                             [this] { workspace_->showOwnStation()->showHardwareCheck(); })};
    projectActions_ += actions;
    return actions;
}

void MainWindow::makeViewAndHelpMenus() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (QDockWidget* panel : panels_) {
        view->addAction(panel->toggleViewAction());
        projectActions_ << panel->toggleViewAction();
    }
    projectActions_ << makeAction(this, "resetLayout", tr("&Reset the layout"), {}, {},
                                  [this] { arrangePanels(usualLayout_); });
    view->addAction(projectActions_.back());
    view->addSeparator();
    for (const auto& [name, text, key, step] : {std::tuple("nextTab", tr("&Next tab"), Qt::Key_PageDown, 1),
                                                {"previousTab", tr("Pre&vious tab"), Qt::Key_PageUp, -1}}) {
        view->addAction(makeAction(this, name, text, {}, Qt::CTRL | key, [this, step] {
            workspace_->setCurrentIndex((workspace_->currentIndex() + workspace_->count() + step) %
                                        workspace_->count());
            workspace_->currentWidget()->setFocus();
        }));
    }
    view->addAction(makeAction(this, "closeTab", tr("&Close tab"), {}, Qt::CTRL | Qt::Key_W,
                               [this] { workspace_->closePage(workspace_->currentPage()); }));
    QMenu* help = menuBar()->addMenu(tr("&Help"));
    help->addAction(makeAction(this, "help", tr("&Manual"), "unknown", Qt::Key_F1, [this] {
        leaveStartPage();
        workspace_->showHelp();
    }));
    help->addAction(makeAction(this, "about", tr("&About Buswright"), {}, {}, [this] {
        QMessageBox::about(
            this, tr("About Buswright"),
            compose(tr("Buswright %1 configures and diagnoses PROFIBUS.\n\nIt has been tried on simulated buses and "
                       "recorded telegrams, and not yet with a real adapter or device.\n\n%2"),
                    BUSWRIGHT_VERSION, core::fmsCaveat()));
    }));
}

} // namespace bw::ui
