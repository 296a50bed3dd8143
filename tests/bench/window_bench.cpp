#include "core/base/files.h"
#include "core/base/text.h"
#include "core/formats/demo.h"
#include "core/report/pages.h"
#include "core/report/project_report.h"
#include "core/session/simulator_control.h"
#include "database/catalog.h"
#include "database/project_file.h"
#include "tests/bench/plants.h"
#include "ui/common/document.h"
#include "ui/online/online_controller.h"
#include "ui/shell/main_window.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QElapsedTimer>
#include <QKeyEvent>
#include <QProcess>
#include <QSpinBox>
#include <QTemporaryDir>
#include <QTimer>
#include <QTreeView>
#include <benchmark/benchmark.h>

#include <ctime>

namespace bw::bench {
namespace {

void waitUntil(const std::function<bool()>& done) {
    QTimer patience; // it also wakes the loop
    patience.setSingleShot(true);
    patience.start(std::chrono::minutes(1));
    while (!done()) {
        if (!patience.isActive()) {
            qFatal("waited in vain for the window");
        }
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    QApplication::processEvents(); // which paints
}

int rowsOf(const QWidget& window, const char* view) {
    return window.findChild<QTreeView*>(view)->model()->rowCount();
}

/// Modular slaves of the demo's kind, with this many modules each.
core::Project modularPlant(int slaves, int modules) {
    const core::Station filler = *core::demoProject().at(8);
    core::Project project;
    project.add({.kind = core::StationKind::DpMaster});
    for (int address = 1; address <= slaves; ++address) {
        core::Station station{.address = address, .name = core::compose("Rack %1", address), .gsd = filler.gsd};
        for (int slot = 0; slot < modules; ++slot) {
            station.dp.modules.push_back(filler.dp.modules[slot % filler.dp.modules.size()]);
            station.dp.modules.back().io.addresses = {};
        }
        project.add(station);
    }
    return project;
}

core::Project plantFor(const benchmark::State& state) {
    return modularPlant(125, static_cast<int>(state.range(0)));
}

void projectSaves(benchmark::State& state) {
    const QTemporaryDir folder;
    const core::Project project = plantFor(state);
    while (state.KeepRunning()) {
        database::saveProject(project, folder.filePath("p.bwp")).value();
    }
}

void projectOpens(benchmark::State& state) {
    const QTemporaryDir folder;
    database::saveProject(plantFor(state), folder.filePath("p.bwp")).value();
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(database::openProject(folder.filePath("p.bwp")).value());
    }
}

void projectIsChecked(benchmark::State& state) {
    const core::Project project = plantFor(state);
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(compile(project));
    }
}

void projectOpensInTheWindow(benchmark::State& state) {
    const QTemporaryDir folder;
    database::saveProject(plantFor(state), folder.filePath("p.bwp")).value();
    while (state.KeepRunning()) {
        state.PauseTiming();
        auto window = std::make_unique<ui::MainWindow>();
        window->show();
        QApplication::processEvents();
        state.ResumeTiming();
        window->openProject(folder.filePath("p.bwp"));
        waitUntil([&] { return window->windowTitle().startsWith('p'); });
        state.PauseTiming();
        window.reset();
        state.ResumeTiming();
    }
}

/// An address is typed that doubles another, and taken back.
void anEditShowsItsFindings(benchmark::State& state) {
    const QTemporaryDir folder;
    database::saveProject(plantFor(state), folder.filePath("p.bwp")).value();
    ui::MainWindow window;
    window.show();
    window.openProject(folder.filePath("p.bwp"));
    waitUntil([&] { return window.windowTitle().startsWith('p'); });

    window.document().select(window.document().project().at(1)->id);
    window.findChild<QAction*>("editStation")->trigger();
    auto* address = window.findChild<QSpinBox*>("address");
    while (state.KeepRunning()) {
        const int before = rowsOf(window, "problems");
        address->setValue(address->value() == 1 ? 60 : 1);
        waitUntil([&] { return rowsOf(window, "problems") != before; });
    }
}

void theReportIsWritten(benchmark::State& state) {
    const QTemporaryDir folder;
    const core::Project project = plantFor(state);
    while (state.KeepRunning()) {
        writeReport(printoutOf(project), folder.filePath("p.pdf")).value();
    }
}

double threadSeconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

Task<core::Result<>> changeAllInputs(core::Online online, std::uint8_t value) {
    for (int address = 1; address <= 125; ++address) {
        const core::SimulatorCommand::DpAction action = core::SimulatorCommand::SetInputs{Bytes(64, value)};
        const core::SimulatorCommand command{action, address};
        co_await commandSimulator(online, command);
    }
    co_return core::Result<>();
}

constexpr std::array kLiveViews{"ioMonitor",  "showDiagram", "liveList",          "stationTable",
                                "busMonitor", "diagnose",    "deviceDiagnostics", "report"};

/// We are master of 125 slaves in real time, and all their inputs change twenty times a second.
void aLiveViewKeepsUp(benchmark::State& state) {
    ui::MainWindow window;
    window.show();
    window.document().replace({modularPlant(125, 8)}, {});
    window.document().select(window.document().project().at(60)->id);
    window.findChild<QAction*>("ioMonitor")->trigger();
    window.findChild<QAbstractButton*>("runMaster")->click();
    const auto& plant = window.online().plant();
    waitUntil([&] {
        return plant &&
               std::ranges::count(plant->slaves, core::SlaveState::DataExchange, &core::SlaveView::state) == 125;
    });
    window.findChild<QAbstractButton*>("armOutputs")->click();
    waitUntil([&] { return plant->isArmed; });
    state.SetLabel(kLiveViews.at(state.range(0)));
    window.findChild<QAction*>(kLiveViews.at(state.range(0)))->trigger();
    QApplication::processEvents();

    ui::Job job(window.online());
    QTimer changes;
    QObject::connect(&changes, &QTimer::timeout, [&, value = std::uint8_t{}]() mutable {
        job.start<void>([now = ++value](const core::Online& online) { return changeAllInputs(online, now); },
                        [](const auto&) {}, core::Pace::RealTime);
    });
    changes.start(50);
    QElapsedTimer clock;
    clock.start();
    qint64 last = 0;
    qint64 longest = 0;
    QTimer beat;
    QObject::connect(&beat, &QTimer::timeout,
                     [&] { longest = std::max(longest, clock.elapsed() - std::exchange(last, clock.elapsed())); });
    beat.setTimerType(Qt::PreciseTimer);
    beat.start(2);
    const double used = threadSeconds();
    while (state.KeepRunning()) {
        waitUntil([&] { return clock.elapsed() > 3000; });
    }
    state.counters["stall_ms"] = static_cast<double>(longest);
    state.counters["thread_percent"] = (threadSeconds() - used) * 1e5 / static_cast<double>(clock.restart());
    QKeyEvent key(QEvent::KeyPress, Qt::Key_F12, {});
    QApplication::sendEvent(&window, &key);
    waitUntil([&] { return plant->mode == dp::Mode::Clear; });
    state.counters["clear_shown_ms"] = static_cast<double>(clock.elapsed());
}

/// The vendors' files, and copies of them with other ident numbers, up to 1000.
void theWindowStarts(benchmark::State& state) {
    const QStringList files = core::gsdFilesIn({BUSWRIGHT_SOURCE_DIR "/../shared/gsd/files"}).value_or(QStringList());
    if (files.isEmpty()) {
        state.SkipWithError("../shared is absent");
        return;
    }
    const QTemporaryDir copies;
    for (int number = 0; number + files.size() < 1000; ++number) {
        QByteArray content = core::readFile(files[number % files.size()], core::kGsdLimitMegabytes, {}).value();
        content.replace("Ident_Number", "Ident_Number = " + QByteArray::number(number) + " ;");
        core::writeFile(copies.filePath(core::compose("%1.gsd", number)), content + "\n; copy").value();
    }
    state.counters["files"] = database::Catalog().add(files + QStringList{copies.path()}).value().added;
    while (state.KeepRunning()) {
        QProcess::execute(QApplication::applicationFilePath(), {kStartOnly});
    }
}

} // namespace

int startWindow() {
    ui::MainWindow window;
    window.show();
    window.findChild<QAction*>("new")->trigger();
    waitUntil([&] { return rowsOf(window, "catalogTree") > 0; });
    return 0;
}

BENCHMARK(projectSaves)->Arg(8)->Arg(80)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(projectOpens)->Arg(8)->Arg(80)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(projectIsChecked)->Arg(8)->Arg(80)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(projectOpensInTheWindow)->Arg(8)->Iterations(5)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(anEditShowsItsFindings)->Arg(8)->Iterations(40)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(theReportIsWritten)->Arg(8)->Arg(80)->Iterations(1)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(aLiveViewKeepsUp)
    ->DenseRange(0, kLiveViews.size() - 1)
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK(theWindowStarts)->Iterations(5)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace bw::bench
