#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::awake_linux_test {

class AwakeLinuxTest : public QObject {
    Q_OBJECT

private slots:
    void theComputerIsKeptAwakeWhileItMatters_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("expected");
        QTest::newRow("as master") << "dp run demo --cycles 3 --without 12 --yes" << "--what=sleep:idle\nreleased\n";
        QTest::newRow("for a logbook") << "monitor --seconds 1 --log FOLDER/night.bwl"
                                       << "--what=sleep:idle\nreleased\n";
        QTest::newRow("not to look") << "monitor --seconds 1" << "";
    }
    void theComputerIsKeptAwakeWhileItMatters() {
        QFETCH(QString, line);
        QFETCH(QString, expected);
        const QTemporaryDir folder;
        const QString standIn = writeAll(folder.filePath("systemd-inhibit"),
                                         "#!/bin/sh\necho $1 >> $0.log; cat; echo released >> $0.log\n");
        QFile::setPermissions(standIn, QFile::ReadOwner | QFile::ExeOwner);
        const Simulator plant({"demo", "--pty", "--slaves-only"});
        QProcess process;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("PATH", folder.path() + ':' + environment.value("PATH"));
        process.setProcessEnvironment(environment);
        startCli(process,
                 line.split(' ').replaceInStrings("FOLDER", folder.path()) + QStringList{"--port", plant.port()});
        const Run run = finishCli(process);
        QVERIFY2(run.code == 0 || run.code == 1, qPrintable(run.err));
        QTRY_COMPARE(readAll(standIn + ".log"), expected);
    }
};

BW_TEST(AwakeLinuxTest)

} // namespace bw::test::awake_linux_test

#include "awake_linux_test.moc"
