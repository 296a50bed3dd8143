#include "ui/shell/main_window.h"

#include "core/base/text.h"
#include "core/project/demo.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/widgets.h"
#include "ui/diagram/bus_diagram.h"
#include "ui/log/log_page.h"
#include "ui/online/bus_status_bar.h"
#include "ui/online/connection_bar.h"
#include "ui/online/online_controller.h"
#include "ui/panels/finding_panels.h"
#include "ui/panels/project_tree.h"
#include "ui/shell/banner.h"
#include "ui/shell/project_files.h"
#include "ui/shell/station_actions.h"
#include "ui/shell/workspace.h"
#include "ui/start/start_page.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QMenuBar>
#include <QMessageBox>
#include <QStackedWidget>
#include <QToolButton>
#include <QVBoxLayout>

namespace bw::ui {

using core::compose;

MainWindow::MainWindow()
    : document_(std::make_unique<Document>()),
      online_(std::make_unique<OnlineController>(*document_)),
      files_(new ProjectFiles(*document_, this)),
      stations_(new StationActions(*document_, this)),
      connection_(new ConnectionBar(*online_)),
      banner_(new Banner),
      events_(new EventsPanel),
      centre_(new QStackedWidget) {
    setWindowIcon(icon("bus", Tone::Accent));
    setStatusBar(new BusStatusBar(*document_, *online_));
    makeWorkspace();
    makePanels();

    QToolBar* tools = addToolBar(tr("Project"));
    tools->setObjectName("projectBar");
    addToolBar(connection_);
    for (QToolBar* bar : {tools, static_cast<QToolBar*>(connection_)}) {
        bar->setMovable(false);
        bar->setIconSize({20, 20});
    }
    const QList<QAction*> startActions = makeFileMenu(*tools);
    makeEditMenu(*tools);
    makeOnlineMenu();
    makeViewAndHelpMenus();
    makeCentre(startActions);

    connect(files_, &ProjectFiles::failed, this, &MainWindow::showFailure);
    connect(files_, &ProjectFiles::finished, this,
            [this](const QString& message) { statusBar()->showMessage(message, 5000); });
    connect(stations_, &StationActions::failed, this, &MainWindow::showFailure);
    connect(online_.get(), &OnlineController::failed, this, &MainWindow::showFailure);
    connect(online_.get(), &OnlineController::happened, events_, &EventsPanel::add);
    connect(document_.get(), &Document::changed, this, &MainWindow::showTitle);
    connect(document_.get(), &Document::replaced, this, [this] {
        online_->disconnectFromBus();
        showWorkspace(true);
    });
    showWorkspace(false);
    resize(1366, 740);
}

MainWindow::~MainWindow() {
    // The views hold on to the document and the controller, so they go first.
    delete takeCentralWidget();
    qDeleteAll(panels_);
}

void MainWindow::makeWorkspace() {
    auto* diagram = new BusDiagram(*document_, *online_, stations_->all());
    workspace_ = new Workspace(*document_, *online_, diagram);
    connect(diagram, &BusDiagram::activated, this, [this] { openSelected(std::nullopt); });
    connect(diagram, &BusDiagram::filesDropped, stations_, &StationActions::addFromFiles);
    connect(stations_, &StationActions::editRequested, this,
            [this](core::StationId station) { workspace_->showStation(station); });
    connect(stations_, &StationActions::diagnosisRequested, workspace_, &Workspace::showDiagnosis);
}

QDockWidget* MainWindow::addPanel(const QString& title, QWidget* content, Qt::DockWidgetArea area) {
    auto* dock = new QDockWidget(title, this);
    dock->setObjectName(content->objectName() + "Panel");
    dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
    dock->setWidget(content);
    addDockWidget(area, dock);
    panels_ << dock;
    return dock;
}

void MainWindow::makePanels() {
    auto* tree = new ProjectTree(*document_, *online_, stations_->all());
    auto* problems = new ProblemsPanel(*document_, *online_);
    auto* messages = new QTabWidget;
    messages->setObjectName("messages");
    messages->setDocumentMode(true);
    messages->addTab(problems, tr("Problems"));
    messages->addTab(events_, tr("Events"));

    setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    resizeDocks({addPanel(tr("Project"), tree, Qt::LeftDockWidgetArea)}, {220}, Qt::Horizontal);
    QDockWidget* below = addPanel(tr("Problems and events"), messages, Qt::BottomDockWidgetArea);
    below->setTitleBarWidget(new QWidget); // its tabs are title enough
    resizeDocks({below}, {125}, Qt::Vertical);

    connect(tree, &ProjectTree::openRequested, this, &MainWindow::openSelected);
    connect(problems, &ProblemsPanel::projectProblemChosen, workspace_, &Workspace::reveal);
    connect(problems, &ProblemsPanel::busProblemChosen, this, [this](const core::Finding& finding) {
        if (finding.station) {
            workspace_->showDiagnosis(*finding.station);
        } else {
            workspace_->showLiveList();
        }
    });
    connect(problems, &ProblemsPanel::countChanged, this, [messages](int count) {
        messages->setTabText(0, count == 0 ? tr("Problems") : compose(tr("Problems (%1)"), count));
    });
}

QList<QAction*> MainWindow::makeFileMenu(QToolBar& tools) {
    QAction* create =
        makeAction(this, "new", tr("&New project"), "new", QKeySequence::New, [this] { files_->startNew(true); });
    QAction* open = makeAction(this, "open", tr("&Open a project…"), "open", QKeySequence::Open,
                               [this] { files_->chooseAndOpen(); });
    QAction* demo = makeAction(this, "demo", tr("Try the &demo"), "demo", {}, [this] { openDemo(); });
    QAction* scan = makeAction(this, "scanBus", tr("Scan a &bus"), "scan", {}, [this] {
        files_->startNew(false, [this] {
            workspace_->showLiveList();
            connection_->offerSerialPort();
        });
    });
    create->setStatusTip(tr("Put slaves from their GSD files on a bus"));
    open->setStatusTip(tr("A project file, or project text"));
    demo->setStatusTip(tr("A simulated bottling line with two faults to find"));
    scan->setStatusTip(tr("See who is on a real bus, without a project"));
    QAction* save = makeAction(this, "save", tr("&Save"), "save", QKeySequence::Save, [this] { files_->save(); });
    const QList<QAction*> writing{
        save,
        makeAction(this, "saveAs", tr("Save &as…"), {}, Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { files_->saveAs(); }),
        makeAction(this, "export", tr("&Export as text…"), {}, {}, [this] { files_->exportText(); })};
    projectActions_ += writing;

    QMenu* menu = menuBar()->addMenu(tr("&File"));
    menu->addActions({create, open, demo, scan});
    menu->addSeparator();
    menu->addActions(writing);
    menu->addSeparator();
    menu->addAction(makeAction(this, "openLog", tr("Open a telegram &log…"), "log", {}, [this] { openLog(); }));
    menu->addSeparator();
    menu->addAction(makeAction(this, "quit", tr("&Quit"), {}, Qt::CTRL | Qt::Key_Q, [this] { close(); }));
    tools.addActions({create, open, save});
    return {create, open, demo, scan};
}

void MainWindow::makeEditMenu(QToolBar& tools) {
    QAction* undo = document_->undoStack().createUndoAction(this);
    QAction* redo = document_->undoStack().createRedoAction(this);
    for (const auto& [action, name, keys] :
         {std::tuple(undo, "undo", QKeySequence::Undo), std::tuple(redo, "redo", QKeySequence::Redo)}) {
        action->setObjectName(name);
        action->setIcon(icon(name));
        action->setShortcuts(keys);
    }
    QAction* bus = makeAction(this, "busParameters", tr("&Bus parameters"), "timing", Qt::CTRL | Qt::Key_B,
                              [this] { workspace_->showBus(); });
    projectActions_ << bus;

    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    menu->addActions({undo, redo});
    menu->addSeparator();
    menu->addAction(bus);
    menu->addActions(stations_->all());
    menu->removeAction(stations_->diagnose());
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
    projectActions_ << liveList << connection_->connectAction();
    QMenu* menu = menuBar()->addMenu(tr("&Online"));
    menu->addActions({connection_->connectAction(), connection_->optionsAction()});
    menu->addSeparator();
    menu->addActions({connection_->scanAction(), liveList, stations_->diagnose()});
    for (QAction* action : {connection_->connectAction(), connection_->scanAction()}) {
        connect(action, &QAction::triggered, this, [this] {
            if (online_->state() == OnlineController::State::Opening || online_->isOpen()) {
                banner_->hide();
                workspace_->showLiveList();
            }
        });
    }
}

void MainWindow::makeViewAndHelpMenus() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    for (QDockWidget* panel : panels_) {
        view->addAction(panel->toggleViewAction());
        projectActions_ << panel->toggleViewAction();
    }
    view->addSeparator();
    view->addAction(makeAction(this, "closeTab", tr("&Close tab"), {}, Qt::CTRL | Qt::Key_W,
                               [this] { workspace_->closePage(workspace_->currentWidget()); }));
    menuBar()->addMenu(tr("&Help"))->addAction(makeAction(this, "about", tr("&About Buswright"), {}, {}, [this] {
        QMessageBox::about(
            this, tr("About Buswright"),
            compose(tr("Buswright %1 configures and diagnoses PROFIBUS.\n\nIt has been tried on simulated buses and "
                       "recorded telegrams, and not yet with a real adapter or device."),
                    BUSWRIGHT_VERSION));
    }));
}

void MainWindow::makeCentre(const QList<QAction*>& startActions) {
    auto* start = new StartPage(startActions);
    start->setRecent(ProjectFiles::recent());
    connect(start, &StartPage::recentChosen, this, &MainWindow::openProject);
    centre_->addWidget(start);
    centre_->addWidget(workspace_);

    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(banner_);
    layout->addWidget(centre_, 1);
}

void MainWindow::showWorkspace(bool shown) {
    banner_->hide();
    centre_->setCurrentIndex(shown ? 1 : 0);
    for (QDockWidget* panel : panels_) {
        panel->setVisible(shown);
    }
    for (QAction* action : projectActions_) {
        action->setEnabled(shown);
    }
    stations_->setAvailable(shown);
    connection_->setEnabled(shown);
    showTitle();
}

void MainWindow::openProject(const QString& path) {
    files_->open(path);
}

void MainWindow::openDemo() {
    files_->open(core::kDemoName, [this] {
        connection_->choosePort(QString(core::kSimulatedPrefix) + core::kDemoName);
        connection_->connectNow();
        workspace_->showLiveList();
        workspace_->setCurrentIndex(0);
    });
}

void MainWindow::openSelected(std::optional<int> slot) {
    const core::Station* station =
        document_->selection() ? document_->project().find(*document_->selection()) : nullptr;
    if (!station) {
        workspace_->showBus();
    } else if (online_->isOpen() && station->isDpSlave() && !slot) {
        workspace_->showDiagnosis(station->address);
    } else {
        workspace_->showStation(station->id, slot ? "modules" : "", slot);
    }
}

void MainWindow::openLog() {
    chooseFiles(this, {FileRequest::Mode::Open, tr("Open a telegram log"), tr("Hex logs (*.txt *.log);;All files (*)")},
                [this](const QStringList& paths) {
                    const QString& path = paths.front();
                    inBackground(
                        this, [path] { return core::readTelegramLog(path); },
                        [this, path](const core::Result<core::TelegramLog>& log) {
                            if (!log) {
                                showFailure(log.error().message);
                                return;
                            }
                            if (centre_->currentWidget() != workspace_) {
                                document_->replace({}, {});
                            }
                            workspace_->showPage("log:" + path, [&] {
                                return new LogPage(QFileInfo(path).fileName(), *log, *document_);
                            });
                        });
                });
}

void MainWindow::showFailure(const QString& message) {
    banner_->tell(message);
    events_->add({.message = message});
}

void MainWindow::showTitle() {
    // Qt takes "[*]" for the place of the star, and a doubled one for itself.
    setWindowTitle(centre_->currentWidget() == workspace_
                       ? document_->title().replace("[*]", "[*][*]") + "[*] – Buswright"
                       : "Buswright[*]");
    setWindowModified(document_->isModified());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (document_->isModified() && !mayClose_) {
        event->ignore();
        files_->whenSaved([this] {
            mayClose_ = true;
            close();
        });
    }
}

} // namespace bw::ui
