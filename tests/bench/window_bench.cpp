#include "core/base/files.h"
#include "core/base/text.h"
#include "core/formats/demo.h"
#include "database/catalog.h"
#include "database/project_file.h"
#include "tests/bench/plants.h"
#include "ui/shell/main_window.h"

#include <QAction>
#include <QApplication>
#include <QProcess>
#include <QSpinBox>
#include <QTemporaryDir>
#include <QTimer>
#include <QTreeView>
#include <benchmark/benchmark.h>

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
    auto* tree = window.findChild<QTreeView*>("projectTree");
    emit tree->pressed(tree->model()->index(2, 0)); // below the bus and its master
    window.findChild<QAction*>("editStation")->trigger();
    auto* address = window.findChild<QSpinBox*>("address");
    while (state.KeepRunning()) {
        const int before = rowsOf(window, "problems");
        address->setValue(address->value() == 1 ? 60 : 1);
        waitUntil([&] { return rowsOf(window, "problems") != before; });
    }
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
BENCHMARK(theWindowStarts)->Iterations(5)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace bw::bench
