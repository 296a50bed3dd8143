#include "core/base/file_claim.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

#include <windows.h>

namespace bw::test::leaving_windows_test {
namespace {

HWND watchOf(const QProcess& process) {
    for (HWND window = nullptr; (window = FindWindowExW(nullptr, window, L"BuswrightWatch", nullptr)) != nullptr;) {
        if (DWORD owner = 0; GetWindowThreadProcessId(window, &owner) != 0 && owner == process.processId()) {
            return window;
        }
    }
    return nullptr;
}

} // namespace

class LeavingWindowsTest : public QObject {
    Q_OBJECT

private slots:
    void theOutputsAreClearedAndTheSlaveIsUnlocked_data() {
        QTest::addColumn<QString>("how");
        for (const char* how : {"Ctrl-Break, twice", "taskkill", "logging off", "sleep", "a closed pipe"}) {
            QTest::newRow(how) << how;
        }
    }
    void theOutputsAreClearedAndTheSlaveIsUnlocked() {
        QFETCH(QString, how);
        const QTemporaryDir folder;
        // The watchdog is too long to do our work.
        const QString project =
            writeAll(folder.filePath("plant.json"), R"({"stations": [{"address": 1, "kind": "dp-master"},
            {"address": 8, "kind": "dp-slave", "ident": 7, "cfg": "20", "watchdog_ms": 600000}]})");
        const Simulator plant({project, "--tcp", "0", "--slaves-only"});
        QProcess master;
        master.setCreateProcessArgumentsModifier([](QProcess::CreateProcessArguments* it) {
            it->flags = (it->flags & ~CREATE_NO_WINDOW) | CREATE_NEW_PROCESS_GROUP;
        });
        startCli(master, {"dp", "run", project, "--port", plant.port(), "--output", "8=A5", "--watch", "--yes"});
        for (QByteArray shown; !shown.contains("A5"); shown += master.readAll()) {
            QVERIFY2(master.waitForReadyRead(60'000), shown + master.readAllStandardError());
        }
        if (how == "taskkill") {
            master.terminate();
        } else if (how == "logging off" || how == "sleep") {
            SendMessageW(watchOf(master), how == "sleep" ? WM_POWERBROADCAST : WM_ENDSESSION,
                         how == "sleep" ? PBT_APMSUSPEND : TRUE, 0);
            master.kill(); // Windows owes the program no more time.
        } else if (how == "a closed pipe") {
            master.closeReadChannel(QProcess::StandardOutput);
        } else {
            QVERIFY(GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, static_cast<DWORD>(master.processId())));
            GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, static_cast<DWORD>(master.processId()));
        }
        QVERIFY(master.waitForFinished(30'000) || master.state() == QProcess::NotRunning);
        QCOMPARE(cli({"dp", "diag", "8", "--port", plant.port(), "--json"}).at("/master"), "null");
    }

    void aLockFileIsHidden() {
        const QTemporaryDir folder;
        const core::FileClaim claim(writeAll(folder.filePath("line.bwp"), "x"));
        QVERIFY(QFileInfo(folder.filePath(".line.bwp.lock")).isHidden());
    }

    void anArgumentMayStartWithASlash() {
        BW_CONTAINS(cli({"gsd", "show", "/absent.gsd"}).err, "absent.gsd does not exist");
    }
};

BW_TEST(LeavingWindowsTest)

} // namespace bw::test::leaving_windows_test

#include "leaving_windows_test.moc"
