#include "core/formats/project_text.h"
#include "core/simulation/simulation_server.h"
#include "protocol/fdl/frame.h"
#include "tests/support/fms_rig.h"
#include "tests/support/plant_rig.h"
#include "tests/support/programs.h"

#include <QDeadlineTimer>
#include <QTemporaryDir>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace bw::test::leaving_test {
namespace {

using namespace std::chrono_literals;

/// A plant on a pty that the test's own thread serves, so that it sees every telegram.
class WatchedPlant {
public:
    explicit WatchedPlant(const core::Project& project) {
        core::Scenario scenario{project};
        core::makeRoomFor(scenario, 1).value();
        server_ = core::SimulationServer::open(scenario, std::nullopt).value();
        server_->simulation().bus().observe([this](const sim::Transmission& sent) { log << hex(sent.bytes); });
        writeProjectText(project, projectPath()).value();
    }

    QString projectPath() const { return folder.filePath("plant.json"); }
    const QString& port() const { return server_->name(); }
    void command(const QString& line) { server_->simulation().command(line).value(); }
    /// The telegrams that start with these bytes; ".." is any byte.
    qsizetype count(const QString& start) const { return log.filter(QRegularExpression('^' + start)).size(); }

    /// False if it has not come true after a minute.
    bool serveUntil(const std::function<bool()>& isDone) {
        for (const QDeadlineTimer deadline(1min); !isDone();) {
            if (deadline.hasExpired() || !server_->turn()) {
                return false;
            }
        }
        return true;
    }
    bool serveUntilEnded(QProcess& process) {
        return serveUntil([&] { return process.state() == QProcess::NotRunning || process.waitForFinished(0); });
    }

    QTemporaryDir folder;
    QStringList log;

private:
    std::unique_ptr<core::SimulationServer> server_;
};

/// A pipe that takes nothing more until it is drained.
class FullPipe {
public:
    explicit FullPipe(const QString& path) : path_(path) {
        mkfifo(qPrintable(path), 0600);
        descriptor_ = open(qPrintable(path), O_RDWR | O_NONBLOCK | O_CLOEXEC);
        while (write(descriptor_, "\n", 1) == 1) {
        }
    }
    FullPipe(const FullPipe&) = delete;
    FullPipe& operator=(const FullPipe&) = delete;
    ~FullPipe() { close(descriptor_); }

    const QString& path() const { return path_; }
    QString drain() const {
        QByteArray text(1 << 20, 0);
        text.truncate(std::max<qsizetype>(read(descriptor_, text.data(), text.size()), 0));
        return text;
    }

private:
    QString path_;
    int descriptor_;
};

} // namespace

class LeavingTest : public QObject {
    Q_OBJECT

private slots:
    void ctrlCUnlocksEverySlaveHoweverLongThatTakes() {
        WatchedPlant plant(rawProject("3:20 4:20 5:20 6:20 7:20 8:20 9:20"));
        QProcess master;
        // 0.1 s for each try, so that the six slaves before the last take more than five seconds to give up.
        startCli(master, {"dp", "run", plant.projectPath(), "--yes", "--slot-time", "150000", "--port", plant.port()});
        const QString exchange = "68 04 04 68 09 01";
        const QString unlock = "68 0C 0C 68 89 81 .. 3D 3E 4";
        QVERIFY(plant.serveUntil([&] { return plant.count(exchange) > 1; }));
        for (int slave = 3; slave < 9; ++slave) {
            plant.command("unplug " + QString::number(slave));
        }
        master.terminate();
        QVERIFY(plant.serveUntilEnded(master));
        QCOMPARE(plant.count(unlock), 1);
    }

    void aFullPipeDoesNotHoldTheBusUp_data() {
        QTest::addColumn<QString>("words");
        QTest::addColumn<QString>("request");
        QTest::addColumn<QString>("line");
        QTest::newRow("fms watch") << "fms watch --cref 2 100 --interval 10" << "68 .. .. 68 82 81" << "100 = 61";
        QTest::newRow("dpv1 read") << "dpv1 read 8 0 1 --every 10 --address 1" << "68 .. .. 68 88 81 .. .. .. 5E"
                                   << "2A";
    }
    void aFullPipeDoesNotHoldTheBusUp() {
        QFETCH(QString, words);
        QFETCH(QString, request);
        QFETCH(QString, line);
        const bool isFms = words.startsWith("fms");
        WatchedPlant plant(isFms ? fmsPair("MSAC") : rawProject("8:20"));
        if (!isFms) {
            plant.command("record 8 0 1 2A");
        }
        const FullPipe output(plant.folder.filePath("output"));
        QProcess reader;
        reader.setStandardOutputFile(output.path());
        startCli(reader, words.split(' ') << "--project" << plant.projectPath() << "--port" << plant.port());
        QVERIFY(plant.serveUntil([&] { return plant.count(request) > 60; }));

        QString printed;
        QVERIFY(plant.serveUntil([&] { return (printed += output.drain()).count(line) >= 5; }));
        reader.terminate();
        QVERIFY(plant.serveUntilEnded(reader));
        QCOMPARE(reader.exitCode(), 0);
    }
};

BW_TEST(LeavingTest)

} // namespace bw::test::leaving_test

#include "leaving_test.moc"
