#include "tests/support/programs.h"
#include "tests/support/projects.h"
#include "tests/support/window.h"

#include <QComboBox>
#include <QMessageBox>
#include <QTemporaryDir>

namespace bw::test::main_job_test {
namespace {

/// "3 data exchange", for each address of the live list that is not free.
QString gridOf(Window& window) {
    const QAbstractItemModel& model = *window.findChild<QAbstractItemView*>("liveGrid")->model();
    QStringList cells;
    for (int address = 0; address <= 126; ++address) {
        if (const QModelIndex cell = model.index(address / 10, address % 10); cell.data(Qt::DecorationRole).isValid()) {
            cells << QString::number(address) + cell.data(Qt::AccessibleTextRole).toString().section(':', -1);
        }
    }
    return cells.join(", ");
}

} // namespace

class MainJobTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void fromANewProjectToADiagnosis() {
        Window window;
        window.snap("start");
        window.click("newButton");
        window.snap("new-project");
        window.trigger("addSlave");
        window.click("deviceFromFile");
        window.chooseFile(writeAll(folder_.filePath("rio.gsd"), demoGsd("BWRIO8.gsd")->content));
        BW_SOON_CONTAINS(window.rowsOf("problems"), "no module is plugged");
        window.type("name", "Filler <b>& co");
        window.type("address", "8");
        for (const char* module : {"16 DI", "8 DO", "4 AI"}) {
            window.activate("offer", module);
        }
        QCOMPARE(window.rowsOf("problems"), "");

        window.trigger("save");
        window.chooseFile(folder_.filePath("line"));
        QTRY_COMPARE(window.windowTitle(), "line[*] – Buswright");
        QVERIFY(!window.isWindowModified());
        QCOMPARE(cli({"project", "compile", folder_.filePath("line.bwp"), "--json"}).at("/slaves/0/chk_cfg"),
                 "11 20 53");

        window.type("port", "sim:demo");
        window.trigger("connect");
        BW_SOON_CONTAINS(
            gridOf(window),
            "0 ourselves, 1 master, 2 master, 3 unexpected, 4 unexpected, 5 unexpected, 8 reports a fault");
        window.activate("liveGrid", "8");
        BW_SOON_CONTAINS(
            window.labels(),
            "Station 8 (Filler <b>& co)\nState: reports a fault\nSlot 3 (4 AI U/I), input 1: broken wire.");
        BW_SOON_CONTAINS(window.labels(), "A5 03 35 20");

        window.trigger("connect");
        BW_SOON_CONTAINS(window.rowsOf("events"), "Disconnected");
        QCOMPARE(gridOf(window), "");
    }

    void theDemoOpensOnlineAndItsFaultsLeadToTheirDiagnoses() {
        Window window;
        window.click("demoButton");
        BW_SOON_CONTAINS(window.rowsOf("diagram"), "Station 12 (Capper valves)\nVT-16 valve terminal\nmissing");
        BW_SOON_CONTAINS(window.labels(), "Token ring: 0 → 1 → 2");
        window.snap("demo");
        window.showTab("Live list");
        window.choose("liveGrid", "8");
        window.snap("live-list");
        window.activate("problems", "never answers");
        BW_SOON_CONTAINS(window.labels(), "Station 12 (Capper valves) does not answer. Check its power");
        window.activate("problems", "broken wire");
        BW_SOON_CONTAINS(window.labels(), "08 0C 00 02 B7 01 42 04 82 41 A6");
        window.snap("diagnosis");
        window.click("Read identity");
        BW_SOON_CONTAINS(window.labels(), "Controller: RIO-8 remote I/O");

        window.click("exchange");
        BW_SOON_CONTAINS(window.labels(), "belongs to master 2, so it was left alone");
        window.type("exchangeOutputs", "5A");
        window.click("Take it from its master");
        window.click("exchange");
        BW_SOON_CONTAINS(window.labels(), "\n5A\n");
        window.click("Freeze");
        BW_SOON_CONTAINS(window.labels(), "Its inputs are frozen");
        window.click("exchange");
        BW_SOON_CONTAINS(window.labels(), "it is unlocked");
    }

    void aRealPortOnlyListensUntilItIsScannedAndAsksBeforeAChange() {
        const bool vendors = !sharedPath({}).isEmpty();
        const QString project = vendors ? sharedPath("examples/plant.json") : "demo";
        Simulator plant({project, "--pty", "--slaves-only"});
        Window window;
        window.openProject(project);
        window.part("diagram");
        window.type("port", plant.port());
        window.trigger("connect");
        BW_SOON_CONTAINS(window.labels(), "Nothing is being sent.");
        window.snap("listening");
        window.click("Ask every address");
        BW_SOON_CONTAINS(window.labels(), vendors ? "6 stations answer." : "7 stations answer.");
        QCOMPARE(gridOf(window).count("not started") + gridOf(window).count("reports a fault"), 6);
        window.snap("vendor-live-list");

        window.activate("liveGrid", "4");
        BW_SOON_CONTAINS(window.labels(), "It is waiting for parameters");
        BW_CONTAINS(window.labels(), "the address is set on the device");
        QVERIFY(!window.part("setAddress")->isEnabled());
        window.click("Freeze");
        BW_CONTAINS(window.part<QMessageBox>()->text(), "Station 4");
        window.click("Cancel");

        plant.stop();
        BW_SOON_CONTAINS(window.labels(), plant.port() + " has gone");
        window.snap("port-lost");
    }

    void aPortThatCannotBeOpenedSaysWhatToDo() {
        Window window;
        window.click("scanBusButton");
        window.type("port", "absent-adapter");
        window.trigger("connect");
        BW_SOON_CONTAINS(window.labels(), "There is no port absent-adapter. Plug the adapter in");
    }
};

BW_TEST(MainJobTest)

} // namespace bw::test::main_job_test

#include "main_job_test.moc"
