#include "core/base/file_claim.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

#include <bit>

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

/// Does what the console does: it runs the handlers in a new thread of that process, and waits for them.
bool tellConsoleEvent(const QProcess& process, std::uintptr_t event) {
    const auto handlers =
        std::bit_cast<LPTHREAD_START_ROUTINE>(GetProcAddress(GetModuleHandleW(L"kernelbase.dll"), "CtrlRoutine"));
    HANDLE target = OpenProcess(PROCESS_ALL_ACCESS, FALSE, static_cast<DWORD>(process.processId()));
    HANDLE thread = CreateRemoteThread(target, nullptr, 0, handlers, std::bit_cast<void*>(event), 0, nullptr);
    const bool hasRun = thread && WaitForSingleObject(thread, 5000) == WAIT_OBJECT_0;
    CloseHandle(thread);
    CloseHandle(target);
    return hasRun;
}

} // namespace

class LeavingWindowsTest : public QObject {
    Q_OBJECT

private slots:
    void theOutputsAreClearedAndTheSlaveIsUnlocked_data() {
        QTest::addColumn<QString>("how");
        for (const char* how :
             {"Ctrl-C, twice", "Ctrl-Break", "a closed console", "taskkill", "logging off", "sleep", "a closed pipe"}) {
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
        HANDLE reading = nullptr;
        HANDLE writing = nullptr;
        QVERIFY(CreatePipe(&reading, &writing, nullptr, 0)); // as a shell makes it
        SetHandleInformation(writing, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
        std::unique_ptr<void, decltype(&CloseHandle)> reader(reading, CloseHandle);
        master.setCreateProcessArgumentsModifier(
            [=](QProcess::CreateProcessArguments* it) { it->startupInfo->hStdOutput = writing; });
        startCli(master, {"dp", "run", project, "--port", plant.port(), "--output", "8=A5", "--yes"});
        CloseHandle(writing);
        master.setReadChannel(QProcess::StandardError);
        for (QByteArray said; !said.contains("None has a diagnosis"); said = master.readAll()) {
            master.write("mark\n");
            QVERIFY2(master.waitForReadyRead(20'000), said);
        }
        if (how == "taskkill") {
            master.terminate();
        } else if (how == "logging off" || how == "sleep") {
            SendMessageW(watchOf(master), how == "sleep" ? WM_POWERBROADCAST : WM_ENDSESSION,
                         how == "sleep" ? PBT_APMSUSPEND : TRUE, 0);
            master.kill(); // Windows owes the program no more time.
        } else if (how == "a closed pipe") {
            reader.reset();
        } else if (how == "a closed console") {
            QVERIFY(tellConsoleEvent(master, CTRL_CLOSE_EVENT));
            master.kill();
        } else {
            QVERIFY(tellConsoleEvent(master, how == "Ctrl-Break" ? CTRL_BREAK_EVENT : CTRL_C_EVENT));
            tellConsoleEvent(master, CTRL_C_EVENT);
        }
        QVERIFY(master.waitForFinished(20'000) || master.state() == QProcess::NotRunning);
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
