#include "core/captures/capture_file.h"
#include "core/formats/demo.h"
#include "tests/support/plant_rig.h"
#include "tests/support/traffic.h"
#include "tests/support/window.h"
#include "ui/online/status_look.h"

#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTemporaryDir>

namespace bw::test::monitor_window_test {

using namespace std::chrono_literals;

class MonitorWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void theMonitorFollowsTheDemoAndNamesItsFaults() {
        Window window;
        window.openDemo();
        window.trigger("busMonitor");
        BW_SOON_CONTAINS(window.rowsOf("telegrams"), "Data_Exchange");
        window.type("filter", "station == 9 && replay");
        BW_CONTAINS(window.labels(), R"(Column 17: "replay" is no field. Did you mean "reply"?)");
        window.type("filter", "station == 9 && reply");
        BW_SOON_CONTAINS(window.rowsOf("telegrams"), "Flow (l/min) = 42 (good)");
        window.showTab("Statistics");
        BW_SOON_CONTAINS(window.rowsOf("counters"), "12  Capper valves|missing");
        BW_SOON_CONTAINS(window.rowsOf("counters"), "0|master"); // we are heard too
        window.snap("monitor-statistics");
        window.showTab("Findings");
        BW_SOON_CONTAINS(window.labels(), "Station 12 (Capper valves) never answers");

        window.click("Stop");
        window.showTab("Trigger and recording");
        window.pick("triggerPreset", "A station is lost");
        QCOMPARE(window.part<QLineEdit>("trigger")->text(), "lost");
        window.type("trigger", "service == Global_Control");
        window.type("recordingPath", folder_.filePath("line.pcap"));
        window.snap("monitor-recording");
        window.click("Start");
        BW_SOON_CONTAINS(window.labels(), "Triggers: ");
        window.click("Stop");
        window.click("recoverProject");
        BW_SOON_CONTAINS(window.rowsOf("proposal"), "20  ");
        QVERIFY(core::readCapture(folder_.filePath("line-00001.pcap"))->statistics.telegrams > 0);
    }

    void theLogbookIsKeptShownAndReported() {
        Window window;
        window.openDemo();
        BW_SOON_CONTAINS(window.rowsOf("diagram"), "missing");
        window.trigger("logbook");
        window.click("keepLogbook");
        window.chooseFile(folder_.filePath("night.bwl"));
        BW_SOON_CONTAINS(window.labels(), "Every incident is being written.");
        BW_SOON_CONTAINS(window.rowsOf("incidents"), "lasts|12|Station 12 (Capper valves) never answers");
        window.pick("simulatedStation", "9");
        window.click("Unplug");
        BW_SOON_CONTAINS(window.rowsOf("incidents"), "lasts|9|Station 9 (Product flow) dropped out");
        window.click("plug");
        BW_SOON_CONTAINS(window.rowsOf("incidents"), "and is back");
        window.trigger("connect");
        BW_SOON_CONTAINS(window.rowsOf("incidents"), "Nobody was listening");
        window.choose("incidents", "never answers");
        window.snap("logbook");
        window.click("shiftReport");
        window.chooseFile(folder_.filePath("shift.pdf"));
        BW_SOON_CONTAINS(window.labels(), "Wrote ");
        window.choose("incidents", "and is back");
        window.click("showIncidentTelegrams");
        BW_SOON_CONTAINS(window.rowsOf("telegrams"), QRegularExpression(R"(\d\|\d\d:\d\d:\d\d\.\d{3}\|)"));
        window.snap("incident-telegrams");
        QTRY_VERIFY(window.part<QAbstractItemView>("telegrams")->currentIndex().row() > 0);
    }

    void aStationIsGreenOnlyWhenItIsKnownToBeWell() {
        core::SlaveView slave{Address(3), core::SlaveState::DataExchange};
        const core::Findings tripped{
            {.severity = core::Severity::Warning, .rule = core::Rule::DriveFault, .station = 3}};
        QCOMPARE(ui::lookOf(slave, {}).tone, ui::Tone::Good);
        QCOMPARE(ui::lookOf(slave, tripped).tone, ui::Tone::Warning);
        slave.isDiagnosed = false;
        QCOMPARE(ui::lookOf(slave, {}).tone, ui::Tone::Muted);
    }

    void aCaptureIsSearchedAndItsFieldsAreTiedToItsBytes() {
        Traffic traffic(rawProject("8:21 9:10"));
        traffic.run(500ms);
        Window window;
        window.openFiles({traffic.saveAs(folder_.filePath("start.pcap"))});
        BW_SOON_CONTAINS(window.rowsOf("telegrams"), "1||0.000000|1|1|Token");
        QTest::keyClick(window.part("telegrams"), Qt::Key_End);
        BW_CONTAINS(window.rowsOf("telegrams"), core::compose("\n%1|", traffic.statistics().telegrams));
        window.type("search", "service == Set_Prm && destination == 9");
        QTest::keyClick(window.part("search"), Qt::Key_Return);
        window.choose("fields", "Ident number");
        auto* bytes = window.part<QPlainTextEdit>("hex");
        QCOMPARE(bytes->extraSelections().front().cursor.selectedText(), "12 34");
        bytes->moveCursor(QTextCursor::End);
        QCOMPARE(window.part<QAbstractItemView>("fields")->currentIndex().data().toString(), "Checksum and end");
        window.type("search", "damaged");
        window.trigger("findNextTelegram");
        BW_SOON_CONTAINS(window.labels(), "None of them matches the search.");

        window.click("hideRoutine");
        QVERIFY(!window.rowsOf("telegrams").contains("Token"));
        window.type("filter", "service == Chk_Cfg");
        window.click("saveCapture");
        window.chooseFile(folder_.filePath("part.pcap"));
        BW_SOON_CONTAINS(window.labels(), "Wrote 4 telegrams");
    }

    void aHexLogOpensAndAnotherFileSaysWhyNot() {
        Window window;
        window.trigger("openCapture");
        window.chooseFile(
            writeAll(folder_.filePath("log.txt"),
                     "68 05 05 68 88 82 6D 3C 3E F1 16\n68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 35 D1 16\nE7 A7 DA"));
        BW_SOON_CONTAINS(window.rowsOf("telegrams"),
                         "2|||8|2|Slave_Diag|02 05 00 FF 0A 35|Ident 0x0A35. It is waiting for parameters");
        BW_SOON_CONTAINS(window.rowsOf("problems"), "Damaged telegrams: 1.");
        window.openFiles({writeAll(folder_.filePath("letter.txt"), "Dear Sir")});
        BW_SOON_CONTAINS(window.labels(), "letter.txt holds no telegrams");
    }
};

BW_TEST(MonitorWindowTest)

} // namespace bw::test::monitor_window_test

#include "monitor_window_test.moc"
