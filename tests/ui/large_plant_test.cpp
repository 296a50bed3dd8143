#include "core/formats/demo.h"
#include "database/catalog.h"
#include "database/project_file.h"
#include "tests/support/foreign_samples.h"
#include "tests/support/programs.h"
#include "tests/support/projects.h"
#include "tests/support/window.h"
#include "ui/common/document.h"
#include "ui/gsd/gsd_edit.h"
#include "ui/online/online_controller.h"
#include "ui/report/pages_view.h"
#include "ui/shell/settings.h"

#include <QClipboard>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <QTabWidget>
#include <QTableView>
#include <QTemporaryDir>

namespace bw::test::large_plant_test {
namespace {

/// Adds a station like this one from the catalogue, and plugs its modules.
void build(Window& window, const core::Station& wanted) {
    BW_SUCCEEDS(database::Catalog().add({sharedPath("gsd/files/" + wanted.gsd->name)}));
    const std::size_t before = window.document().project().stations.size();
    window.trigger("addSlave");
    window.type("deviceSearch", wanted.gsd->name);
    QTRY_VERIFY_WITH_TIMEOUT(window.part("chooseDevice")->isEnabled(), windowPatienceMs());
    window.click("chooseDevice");
    QTRY_COMPARE_WITH_TIMEOUT(window.document().project().stations.size(), before + 1, windowPatienceMs());
    window.activateWindow();
    window.trigger("editStation");
    window.type("address", QString::number(wanted.address));
    for (std::size_t position = 0; position < wanted.dp.modules.size(); ++position) {
        const auto plugged = window.document().selected()->dp.modules;
        const QString name = wanted.dp.modules[position].name;
        if (position < plugged.size() && plugged[position].name == name) {
            continue;
        }
        window.type("moduleSearch", name);
        auto* offer = window.part<QAbstractItemView>("offer");
        offer->setCurrentIndex(
            offer->model()->match(offer->model()->index(0, 0), Qt::DisplayRole, name, 1, Qt::MatchExactly).value(0));
        auto* slotList = window.part<QAbstractItemView>("modules");
        slotList->setCurrentIndex(slotList->model()->index(static_cast<int>(position) + 1, 0));
        QCoreApplication::processEvents();
        window.click(position < plugged.size() ? "Replace" : "Plug");
    }
}

void openDemoOffline(Window& window) {
    window.document().replace({core::demoProject()}, {});
}

} // namespace

class LargePlantTest : public QObject {
    Q_OBJECT

private slots:
    void severalRowsTakeAChangeAsOneStep() {
        Window window;
        openDemoOffline(window);
        window.trigger("stationTable");
        auto* table = window.part<QTableView>("stationTable");
        window.choose("stationTable", "Filler I/O");
        const core::Project& project = window.document().project();
        const core::Project before = project;
        window.document().select(project.at(8)->id, {project.at(8)->id, project.at(9)->id, project.at(20)->id});
        QCOMPARE(table->selectionModel()->selectedRows().size(), 3);
        table->selectionModel()->setCurrentIndex(table->currentIndex().siblingAtColumn(3),
                                                 QItemSelectionModel::NoUpdate);
        QTest::keyClick(table, Qt::Key_5);
        QTest::keyClicks(table->focusWidget(), "00");
        QTest::keyClick(table->focusWidget(), Qt::Key_Return);
        QTRY_COMPARE(project.at(20)->dp.watchdogMs, 500);
        QCOMPARE(project.at(8)->dp.watchdogMs, 500);
        QCOMPARE(window.document().allSelected().size(), 3U);
        window.trigger("undo");
        QVERIFY(project == before);

        QGuiApplication::clipboard()->setText("300\t1,2\n400\tnine\n");
        window.trigger("pasteCells");
        BW_SOON_CONTAINS(window.labels(), "Groups is \"nine\"");
        QVERIFY(project == before);
        QGuiApplication::clipboard()->setText("300\t1,2\n400\t3\n");
        window.trigger("pasteCells");
        QCOMPARE(project.at(8)->dp.groups, 3);
        QCOMPARE(project.at(9)->dp.watchdogMs, 400);
        table->selectionModel()->setCurrentIndex(table->currentIndex().siblingAtColumn(5),
                                                 QItemSelectionModel::NoUpdate);
        QGuiApplication::clipboard()->setText("no");
        window.trigger("pasteCells");
        BW_CONTAINS(window.rowsOf("stationTable"), "|no||deactivated");
        window.trigger("undo");
        window.snap("station-table");

        window.trigger("duplicateStation");
        QCOMPARE(project.stations.size(), before.stations.size() + 3);
        BW_CONTAINS(window.rowsOf("stationTable"), "Filler I/O 2");
        window.type("stationFilter", "filler");
        QCOMPARE(table->model()->rowCount(), 2);
    }

    void pluggingAModuleMovesNoOtherAddress() {
        Window window;
        core::Project plant = projectWith(demoGsd("BWRIO8.gsd"), {"16 DI 24 V"});
        plant.add(core::Station{.address = 4, .gsd = plant.at(3)->gsd, .dp = plant.at(3)->dp});
        window.document().replace({plant}, {});
        window.trigger("addressTable");
        BW_CONTAINS(window.rowsOf("addresses"), "I 2..3");
        window.activate("projectTree", "3  ");
        window.activate("offer", "4 AI");
        BW_CONTAINS(window.labels(), "station 4, slot 1 from I 2..3 to I 10..11");
        BW_CONTAINS(window.rowsOf("modules"), "|I 4..11|");
        window.snap("kept-addresses");
        window.click("Let them move");
        BW_CONTAINS(window.rowsOf("modules"), "|I 2..9|");

        window.choose("modules", "16 DI");
        window.trigger("copyParameters");
        BW_CONTAINS(window.rowsOf("copyTargets"), "slot 1");
    }

    void namingOneChannelLeavesTheOthers() {
        Window window;
        window.document().replace({projectWith(demoGsd("BWRIO8.gsd"), {"16 DI 24 V", "4 AI U/I"})}, {});
        window.trigger("addressTable");
        window.choose("addresses", "Channel 3");
        window.type("signalName", "Gate");
        BW_CONTAINS(window.rowsOf("addresses"), "Channel 2|I 0.2|bit|\nGate|I 0.3|bit|\nChannel 4");
        window.choose("addresses", "Value 1");
        window.click("signalScaled");
        window.type("signalUnit", "bar");
        BW_CONTAINS(window.rowsOf("addresses"), "0 to 27648 is 0 to 100 bar");
        window.snap("address-scale");
        window.type("ioFilter", "gate");
        QCOMPARE(window.rowsOf("addresses").count('\n'), 2);
    }

    void aBitIsSwitchedAndTickedAndOneKeyClears() {
        Window window;
        window.openDemo();
        window.trigger("ioMonitor");
        window.click("runMaster");
        BW_SOON_CONTAINS(window.labels(), "6 of 7 slaves exchange data with us.");
        window.choose("ioValues", "Glue valve");
        window.click("armOutputs");
        BW_SOON_CONTAINS(window.labels(), "The outputs are armed");
        window.click("onlyChanged");
        window.click("onlyChanged");
        window.choose("ioValues", "Glue valve");
        window.press(Qt::Key_T);
        BW_CONTAINS(window.rowsOf("ioValues"), QDate::currentDate().toString(Qt::ISODate));
        window.press(Qt::Key_Space);
        BW_SOON_CONTAINS(window.rowsOf("ioValues"), "||02|0000 0010");
        window.click("onlyChanged");
        QVERIFY(!window.rowsOf("ioValues").contains("Glue valve"));

        window.showTab("Bus");
        BW_CONTAINS(window.labels(), "The outputs are armed");
        window.press(Qt::Key_F12);
        BW_SOON_CONTAINS(window.labels(), "Class-1 master in Clear");
        QVERIFY(!window.labels().contains("The outputs are armed"));
        BW_SOON_CONTAINS(window.rowsOf("ioValues"), "Glue valve");

        window.showTab("I/O monitor");
        window.click("stopMaster");
        QTRY_VERIFY_WITH_TIMEOUT(window.online().isOpen() && window.online().connection().address.value() == 0,
                                 windowPatienceMs());
    }

    void formsWriteIntoAGsdFile() {
        Window window;
        const QTemporaryDir folder;
        window.openFiles({writeAll(folder.filePath("rio.gsd"), demoGsd("BWRIO8.gsd")->content)});
        const auto* edit = window.part<ui::GsdEdit>();
        window.trigger("insertModule");
        window.type("draftName", "2 AI");
        window.type("draftInputs", "4");
        window.click("draftWords");
        window.click("accept");
        BW_CONTAINS(edit->toPlainText(), "\"2 AI\" 0x51");
        window.trigger("insertParameter");
        window.type("draftName", "Filter");
        window.type("draftLabels", "off, on");
        QTRY_VERIFY(window.part("accept")->isEnabled());
        window.click("accept");
        BW_CONTAINS(edit->toPlainText(), "\"Filter\"");
        QVERIFY(!hasErrors(core::GsdAnalysis(edit->toPlainText()).findings()));
    }

    void aStep7ProjectOpensAndTakesASymbolTable() {
        Window window;
        const QTemporaryDir folder;
        NamedFiles files = smallStep7Project();
        files.back().second.replace("Open", "\xD6"
                                            "fen");
        window.openFiles({writeAll(folder.filePath("line.zip"), zipOf(files))});
        window.pick("codePage", "Western");
        window.click("accept");
        BW_SOON_CONTAINS(window.labels(), "Imported slaves: 1");
        BW_CONTAINS(window.rowsOf("events"), "Get the GSD file for TEST.GSD");
        window.openFiles({writeAll(folder.filePath("more.seq"), "\tI 12.4\tLid\t")});
        window.trigger("addressTable");
        BW_SOON_CONTAINS(window.rowsOf("addresses"), "Gate|I 12.3|bit|Öfen\nLid|I 12.4");
        window.snap("imported");
    }

    void openTabsComeBack() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("line.bwp");
        BW_SUCCEEDS(database::saveProject(core::demoProject(), path));
        {
            Window window;
            window.openProject(path);
            window.activate("projectTree", "Filler I/O");
            window.trigger("addressTable");
            window.showTab("8  Filler I/O");
            window.close();
        }
        Window window;
        window.openProject(path);
        const auto* tabs = window.part<QTabWidget>("workspace");
        QCOMPARE(tabs->count(), 3);
        QCOMPARE(tabs->tabText(tabs->currentIndex()), "8  Filler I/O");
    }

    void twelveStationsAreBuiltCommissionedAndPrinted_data() {
        QTest::addColumn<QString>("theme");
        QTest::addColumn<QSize>("size");
        QTest::newRow("small") << "light" << QSize(1366, 740);
        QTest::newRow("large") << "dark" << QSize(1920, 1050);
    }

    void twelveStationsAreBuiltCommissionedAndPrinted() {
        BW_NEEDS_SHARED();
        QFETCH(QString, theme);
        QFETCH(QSize, size);
        const core::Project wanted = database::openProject(sharedPath("examples/twelve.json"))->project;
        ui::applyTheme(theme);
        Window window;
        window.resize(size);
        window.pictureSuffix = theme == "dark" ? "-dark" : "";
        BW_SUCCEEDS(
            database::Catalog().add({sharedPath("gsd/files/si04806b.gsg"), sharedPath("gsd/files/si0280e0.gse")}));
        window.click("newButton");
        window.trigger("addSlave");
        window.type("deviceSearch", "200S HighFeature");
        QTRY_VERIFY_WITH_TIMEOUT(window.part("chooseDevice")->isEnabled(), windowPatienceMs());
        window.click("chooseDevice");
        QTRY_VERIFY_WITH_TIMEOUT(window.document().selected(), windowPatienceMs());
        QCOMPARE(window.document().selected()->ident(), 0x80E0);
        window.snap("twelve-groups");
        window.pick("moduleGroup", "Analogue in");
        BW_CONTAINS(window.rowsOf("offer"), "2AI");
        QVERIFY(!window.rowsOf("offer").contains("4DI"));

        window.trigger("undo");
        for (const core::Station& station : wanted.stations) {
            if (station.gsd) {
                build(window, station);
            }
        }
        const core::Compiled& built = window.document().compiled();
        const auto cfgOf = [](const core::CompiledSlave& slave) { return slave.layout.cfg; };
        QVERIFY(std::ranges::equal(built.slaves, compile(wanted).slaves, {}, cfgOf, cfgOf));

        window.document().replace({wanted}, {}); // with its parameters and signals
        window.activateWindow();
        window.snap("twelve-bus");
        window.trigger("stationTable");
        window.snap("twelve-stations");
        window.trigger("ioMonitor");
        window.click("runMaster");
        BW_SOON_CONTAINS(window.labels(), "10 of 11 slaves exchange data with us.");
        window.click("armOutputs");
        BW_SOON_CONTAINS(window.labels(), "The outputs are armed");
        for (const char* view : {"ioMonitor", "liveList", "busMonitor", "addressTable", "busParameters", "report"}) {
            window.trigger(view);
            window.snap(QString("twelve-") + view);
        }
        const auto* preview = window.part<ui::PagesView>("reportPreview");
        QTRY_VERIFY_WITH_TIMEOUT(preview->pageCount() > 3, windowPatienceMs());
        const int changed = preview->pageCount();
        window.pick("reportKind", "all parameters");
        QTRY_VERIFY_WITH_TIMEOUT(preview->pageCount() > changed, windowPatienceMs());
    }
};

BW_TEST(LargePlantTest)

} // namespace bw::test::large_plant_test

#include "large_plant_test.moc"
