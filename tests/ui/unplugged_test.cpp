#include "tests/support/programs.h"
#include "tests/support/window.h"

#include <QPlainTextEdit>
#include <QTemporaryDir>

namespace bw::test::unplugged_test {

class UnpluggedTest : public QObject {
    Q_OBJECT

private slots:
    void anAdapterThatGoesIsReportedAndCanBeConnectedAgain_data() {
        QTest::addColumn<QString>("steps"); // actions, and with ! buttons
        QTest::addColumn<QString>("sign");  // a text, or with @ a widget, that shows the state
        QTest::newRow("listening") << "" << "Nothing is being sent.";
        QTest::newRow("entering the ring") << "scan" << "@scanProgress";
        QTest::newRow("in the ring") << "scan" << "stations answer.";
        QTest::newRow("monitoring") << "busMonitor" << "Time stamps";
        QTest::newRow("reading modules") << "scanProject,!surveyBus" << "@stopJob";
        QTest::newRow("as master") << "ioMonitor,!runMaster,!Start the slaves" << "exchange data with us";
        QTest::newRow("testing for a report") << "report,!testBus" << "@stopJob";
    }

    void anAdapterThatGoesIsReportedAndCanBeConnectedAgain() {
        QFETCH(QString, steps);
        QFETCH(QString, sign);
        Simulator plant({"demo", "--pty", "--slaves-only"});
        Window window;
        window.openProject("demo");
        window.part("diagram");
        window.type("port", plant.port());
        window.trigger("connect");
        BW_SOON_CONTAINS(window.labels(), "Nothing is being sent.");
        for (const QString& step : steps.split(',', Qt::SkipEmptyParts)) {
            step.startsWith('!') ? window.click(step.mid(1)) : window.trigger(step);
        }
        if (sign.startsWith('@')) {
            window.part(sign.mid(1));
        } else {
            BW_SOON_CONTAINS(window.labels(), sign);
        }
        plant.stop();
        BW_SOON_CONTAINS(window.rowsOf("events"), plant.port() + " has gone");
        QTRY_VERIFY_WITH_TIMEOUT(window.part("port")->isEnabled(), windowPatienceMs()); // the news comes first

        const Simulator again({"demo", "--pty", "--slaves-only"});
        window.type("port", again.port());
        window.trigger("connect");
        window.trigger("scan");
        window.trigger("liveList");
        BW_SOON_CONTAINS(window.labels(), "7 stations answer.");
    }

    void theHardwareCheckShowsItsFileBeforeItIsSaved() {
        const QTemporaryDir folder;
        Window window;
        window.openDemo();
        window.trigger("hardwareCheck");
        window.click("checkHardware");
        BW_SOON_CONTAINS(window.part<QPlainTextEdit>("bugReport")->toPlainText(), "capture.pcap");
        BW_CONTAINS(window.rowsOf("hardwareSteps"), "Read the modules of station 3|passed");
        window.snap("hardware-check");
        window.click("saveBugReport");
        window.chooseFile(folder.filePath("check.zip"));
        BW_SOON_CONTAINS(window.labels(), "Written.");
        BW_CONTAINS(readAll(folder.filePath("check.zip")).left(2), "PK");
    }

    void anAdapterThatCannotSwitchByRtsIsRefused() {
        BW_SKIP_ON_WINDOWS("Windows has no pty");
        const Simulator plant({"demo", "--pty", "--slaves-only"});
        Window window;
        window.openProject("demo");
        window.part("diagram");
        window.type("port", plant.port());
        window.trigger("connectionOptions");
        window.pick("rts", "high");
        window.click("OK");
        window.trigger("connect");
        BW_SOON_CONTAINS(window.labels(), "RTS");
    }

    void theSimulatorPanelDropsTheTokenAndSpoilsAnAnswer() {
        Window window;
        window.openDemo();
        window.trigger("busMonitor");
        window.pick("simulatedStation", "1 ");
        window.click("dropToken");
        BW_SOON_CONTAINS(window.rowsOf("events"), "token");
        window.pick("simulatedStation", "20 ");
        window.type("simulated.length", "7");
        window.click("set.length");
        BW_SOON_CONTAINS(window.rowsOf("telegrams"), "0D 00 00 00 00 00 00");
    }
};

BW_TEST(UnpluggedTest)

} // namespace bw::test::unplugged_test

#include "unplugged_test.moc"
