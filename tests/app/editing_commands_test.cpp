#include "core/compile/compile.h"
#include "database/project_file.h"
#include "tests/support/programs.h"
#include "tests/support/testing.h"

#include <QDate>
#include <QTemporaryDir>

#include <set>

namespace bw::test::editing_commands_test {

class EditingCommandsTest : public QObject {
    Q_OBJECT

    core::Project project() const { return database::openProject(path_).value().project; }

    QTemporaryDir folder_;
    QString path_;

private slots:
    void init() {
        path_ = folder_.filePath(QString(QTest::currentTestFunction()) + ".bwp");
        QCOMPARE(cli({"project", "import", "demo", path_}).code, 0);
    }

    void severalStationsAreSetAtOnceOrNotAtAll() {
        QCOMPARE(cli({"project", "set", path_, "8-20", "watchdog_ms=500", "groups=1,3", "location=Hall 2"}).code, 0);
        QCOMPARE(project().at(9)->dp.watchdogMs, 500);
        QCOMPARE(project().at(20)->dp.groups, 5);
        const QByteArray before = readAll(path_);
        const Run refused = cli({"project", "set", path_, "8,9", "watchdog_ms=600", "wachdog=1"});
        QCOMPARE(refused.code, 2);
        BW_CONTAINS(refused.err, "no key \"wachdog\"");
        QCOMPARE(readAll(path_), before);
    }

    void aCopyHasItsOwnNameAndTakesParameters() {
        QCOMPARE(cli({"project", "duplicate", path_, "8", "40"}).code, 0);
        QCOMPARE(project().at(40)->name, "Filler I/O 2");
        core::Project bare = project();
        std::ranges::for_each(bare.find(bare.at(40)->id)->dp.modules,
                              [](core::PluggedModule& module) { module.parameters.clear(); });
        QVERIFY(bare != project());
        BW_SUCCEEDS(database::saveProject(bare, path_));
        QVERIFY(cli({"project", "copy-parameters", path_, "8", "40"}).code < 2);
        const core::Project copied = project();
        QVERIFY(std::ranges::equal(copied.at(8)->dp.modules, copied.at(40)->dp.modules, {},
                                   &core::PluggedModule::parameters, &core::PluggedModule::parameters));
    }

    void aNewStationAddressMovesNoIoAddress() {
        const auto addresses = [&] {
            std::multiset<int> all;
            std::ranges::transform(compile(project()).addresses, std::inserter(all, all.end()),
                                   [](const core::IoRange& range) { return range.address * 1000 + range.length; });
            return all;
        };
        const auto before = addresses();
        QCOMPARE(cli({"project", "set", path_, "3", "address=50"}).code, 0);
        QVERIFY(addresses() == before);
        QCOMPARE(cli({"project", "fix-addresses", path_}).code, 0);
        QVERIFY(std::ranges::all_of(compile(project()).addresses, &core::IoRange::isUserSet));
    }

    void theSheetAndTheReportNameTheCustomer() {
        QCOMPARE(cli({"project", "set", path_, "project", "customer=<Acme>"}).code, 0);
        QCOMPARE(cli({"project", "tick", path_, "Glue valve"}).code, 0);
        const QString sheet = folder_.filePath("sheet.html");
        QCOMPARE(cli({"project", "check-out", path_, sheet}).code, 0);
        BW_CONTAINS(readAll(sheet), "&lt;Acme&gt;");
        BW_CONTAINS(readAll(sheet), "1 of ");
    }

    void aModulesIdentifiersAreWritten() {
        BW_CONTAINS(cli({"gsd", "module", "Drive", "--in", "8", "--out", "8", "--words", "--consistent"}).out, "0xF3");
        QCOMPARE(cli({"gsd", "module", "Odd", "--in", "3", "--words"}).code, 2);
    }
};

BW_TEST(EditingCommandsTest)

} // namespace bw::test::editing_commands_test

#include "editing_commands_test.moc"
