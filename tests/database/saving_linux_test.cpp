// Saving in a process that is killed, or whose disk fails. It needs POSIX.
#include "core/base/files.h"
#include "core/edit/new_stations.h"
#include "core/formats/demo.h"
#include "database/project_file.h"
#include "tests/support/testing.h"

#include <QDir>
#include <QElapsedTimer>
#include <QTemporaryDir>

#include <csignal>
#include <random>
#include <thread>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bw::test::saving_linux_test {
namespace {

using namespace core;
using namespace database;

pid_t inChild(const std::function<bool()>& work) {
    const pid_t child = fork();
    if (child < 0) {
        qFatal("no process can be made");
    }
    if (child == 0) {
        _exit(work() ? 0 : 1);
    }
    return child;
}

QString outcomeOf(pid_t child) {
    int status = 0;
    waitpid(child, &status, 0);
    if (WIFSIGNALED(status)) {
        return "killed";
    }
    return WEXITSTATUS(status) == 0 ? "succeeded" : "failed";
}

void limitFilesTo(rlim_t bytes) {
    const rlimit limit{bytes, bytes};
    setrlimit(RLIMIT_FSIZE, &limit);
}

} // namespace

class SavingTest : public QObject {
    Q_OBJECT

    /// "old", "new", or what is wrong.
    QString state() const {
        const auto loaded = openWholeProject(path_);
        if (!loaded) {
            return loaded.error().message;
        }
        const auto is = [&](const Project& project) {
            return *encodeProject(loaded->project) == *encodeProject(project);
        };
        if (is(old_)) {
            return "old";
        }
        return is(new_) ? "new" : "a mixture";
    }

    QTemporaryDir folder_;
    QTemporaryDir scratch_;
    QString path_ = folder_.filePath("line.bwp");
    Project old_ = newProject();
    Project new_ = demoProject();

private slots:
    void initTestCase() { qputenv("TMPDIR", scratch_.path().toLocal8Bit()); }
    void init() { BW_SUCCEEDS(saveProject(old_, path_)); }

    void killedAt500PointsItLeavesTheOldProjectOrTheNew() {
        const QByteArray oldBytes = readAll(path_);
        const QByteArray newBytes = encodeProject(new_).value();
        QElapsedTimer timer;
        timer.start();
        QCOMPARE(outcomeOf(inChild([&] { return saveProject(new_, path_).has_value(); })), "succeeded");
        const std::int64_t microseconds = timer.nsecsElapsed() / 1000;
        QCOMPARE(state(), "new");

        std::mt19937 random(9);
        for (int point = 0; point < 500; ++point) {
            writeAll(path_, oldBytes);
            if (point % 2 == 0) { // at a moment, anywhere in the whole of saving
                const pid_t child = inChild([&] { return saveProject(new_, path_) && pause() == 0; });
                std::this_thread::sleep_for(std::chrono::microseconds(random() % (microseconds * 3 / 2)));
                kill(child, SIGKILL);
                QCOMPARE(outcomeOf(child), "killed");
            } else { // at a byte of the file itself
                const auto size = random() % newBytes.size();
                QCOMPARE(outcomeOf(inChild([&] {
                             static_cast<void>(std::signal(SIGXFSZ, [](int) { static_cast<void>(raise(SIGKILL)); }));
                             limitFilesTo(size);
                             return writeFile(path_, newBytes).has_value();
                         })),
                         "killed");
            }
            const QByteArray left = readAll(path_);
            QVERIFY2(left == oldBytes || left == newBytes, qPrintable(compose("point %1: %2", point, state())));
        }
        writeAll(path_, oldBytes);
        QCOMPARE(state(), "old");
    }

    void aFullDiskGivesAMessageAndLeavesTheOldFile() {
        const auto fails = [&](rlim_t room, const std::function<Result<>()>& write) {
            return outcomeOf(inChild([&] {
                static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
                limitFilesTo(room);
                const auto written = write();
                return !written && written.error().message.contains("line.bwp");
            }));
        };
        QCOMPARE(fails(4096, [&] { return saveProject(new_, path_); }), "succeeded");
        QCOMPARE(fails(10, [&] { return writeFile(path_, "short enough to wait in a buffer"); }), "succeeded");
        QCOMPARE(state(), "old");
    }

    void aReadOnlyFolderGivesAMessageAndLeavesTheOldFile() {
        const auto usual = QFile::permissions(folder_.path());
        QFile::setPermissions(folder_.path(), QFile::ReadOwner | QFile::ExeOwner | QFile::ReadOther | QFile::ExeOther);
        const QString outcome = outcomeOf(inChild([&] {
            constexpr uid_t kNobody = 65534;
            qunsetenv("TMPDIR");
            const auto saved = geteuid() != 0 || setuid(kNobody) == 0 ? saveProject(new_, path_) : Result<>();
            return !saved && saved.error().message.contains("line.bwp cannot be written");
        }));
        QFile::setPermissions(folder_.path(), usual);
        QCOMPARE(outcome, "succeeded");
        QCOMPARE(state(), "old");
    }
};

BW_TEST(SavingTest)

} // namespace bw::test::saving_linux_test

#include "saving_linux_test.moc"
