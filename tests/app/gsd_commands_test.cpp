#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::gsd_commands_test {

class GsdCommandsTest : public QObject {
    Q_OBJECT

    QString fromTemplate(const QString& name, const QByteArray& added) {
        const QString path = folder_.filePath(name);
        cli({"gsd", "new", "compact", path});
        return writeAll(path, readAll(path) + added);
    }

    QTemporaryDir folder_;

private slots:
    void checkGivesPlacesAndExitCodes() {
        QCOMPARE(cli({"gsd", "check", "--strict", fromTemplate("clean.gsd", "")}).code, 0);
        const QString warned = fromTemplate("warned.gsd", "Acme=1\r\nAcme=2\r\n  7\r\n");
        const int line = static_cast<int>(readAll(warned).count('\n'));
        const Run run = cli({"gsd", "check", warned});
        QCOMPARE(run.code, 0);
        QCOMPARE(run.out.count('\n'), 2);
        BW_CONTAINS(run.out, core::compose("\n%1:%2:3: warning: A lone number", warned, line));
        QCOMPARE(cli({"gsd", "check", warned, "--all"}).out.count('\n'), 3);
        QCOMPARE(cli({"gsd", "check", warned, "--strict"}).code, 1);

        fromTemplate("wrong.gse", "EndModule");
        const Run all = cli({"gsd", "check", folder_.path(), "--json"});
        QCOMPARE(all.code, 1);
        QCOMPARE(all.at("/files/2/loaded") + all.at("/files/2/findings/0/rule") + all.at("/files/2/findings/0/column"),
                 "trueblock-unopened1");
        QCOMPARE(cli({"gsd", "check", folder_.filePath("absent")}).code, 2);
        QCOMPARE(cli({"gsd", "new", "master", warned}).code, 2);
    }

    void aFileOver32MegabytesIsRefusedWithTheLimit() {
        const QTemporaryDir folder;
        QFile huge(writeAll(folder.filePath("huge.gsd"), "#Profibus_DP\n"));
        QVERIFY(huge.resize(32 * 1024 * 1024 + 1));
        const Run run = cli({"gsd", "check", huge.fileName(), "--json"});
        QCOMPARE(run.at("/files/0/loaded"), "false");
        BW_CONTAINS(run.at("/files/0/findings/0/message"), "larger than 32 MB");
        BW_CONTAINS(cli({"gsd", "show", huge.fileName()}).err, "larger than 32 MB");
    }

    void keywordsAndRulesAreExplained() {
        BW_CONTAINS(cli({"gsd", "keywords", "modul_off"}).out, "Modul_Offset = number\n    The number that is shown");
        QCOMPARE(cli({"gsd", "rules", "--json"}).at("/rules/0/rule"), "not-gsd");
    }

    void theCatalogIsFilledSearchedAndEmptied() {
        const QTemporaryDir folder;
        QCOMPARE(cli({"catalog", "add", samplePath("sample.gsd"), "--json"}).at("/added"), "1");
        QCOMPARE(cli({"catalog", "list", "sample", "0x1234", "--json"}).at("/devices/0/files/0/id"), "1");
        QCOMPARE(cli({"catalog", "list", "--catalog", folder.filePath("none"), "--json"}).at("/devices"), "[]");
        QCOMPARE(readAll(cli({"catalog", "get", "1", folder.path()}).out.trimmed()), readAll(samplePath("sample.gsd")));
        QCOMPARE(cli({"catalog", "remove", "1"}).code, 0);
        BW_CONTAINS(cli({"catalog", "list"}).out, "empty");
    }

    void aStationIsDuplicatedAndUpdated() {
        const QTemporaryDir folder;
        const QString project = writeAll(folder.filePath("p.bwp"), readAll(samplePath("format-1.bwp")));
        QCOMPARE(cli({"project", "duplicate", project, "9", "--json"}).at("/address"), "10");
        QCOMPARE(cli({"project", "duplicate", project, "9", "4"}).code, 2);

        const QString newer = writeAll(folder.filePath("v2.gsd"),
                                       readAll(samplePath("sample.gsd")).replace("\"Out\" 0x61", "\"Other\" 0x62"));
        const auto cfgOf10 = [&] { return cli({"project", "compile", project, "--json"}).at("/slaves/3/chk_cfg"); };
        QCOMPARE(cli({"project", "update-gsd", project, "10", newer, "--dry-run", "--json"}).at("/findings/0/rule"),
                 "module-lost");
        QCOMPARE(cfgOf10(), "10 61");
        QCOMPARE(cli({"project", "update-gsd", project, "10", newer}).code, 0);
        QCOMPARE(cfgOf10(), "10");
    }
};

BW_TEST(GsdCommandsTest)

} // namespace bw::test::gsd_commands_test

#include "gsd_commands_test.moc"
