#include "core/formats/project_text.h"
#include "core/formats/wire_file.h"
#include "tests/support/fms_rig.h"
#include "tests/support/foreign_fms.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::wire_commands_test {
namespace {

QString scratch(const QString& name) {
    static const QTemporaryDir folder;
    return folder.filePath(name);
}

} // namespace

class WireCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void aPlantIsLearntAndItsValuesAreKeptInTheProject() {
        const core::Project plant = foreignPlant(randomWire(5));
        const QString capture = recordForeignPlant(plant, scratch("plant.pcap"));
        BW_SUCCEEDS(writeProjectText(plant, scratch("plant.json")));
        BW_SUCCEEDS(writeProjectText(foreignPlant({}), scratch("ours.json")));
        QCOMPARE(cli({"project", "import", scratch("ours.json"), scratch("ours.bwp")}).code, 1); // for CREF 5
        const QStringList read{"fms",       "read",
                               "--cref",    "3",
                               "100",       "--json",
                               "--port",    "sim:" + scratch("plant.json"),
                               "--project", scratch("ours.bwp")};
        BW_CONTAINS(cli(read).err, "see \"fms learn\"");
        BW_CONTAINS(cli({"capture", "explain", capture}).out, "other wire values");
        BW_CONTAINS(cli({"capture", "stats", capture}).out, "Longest silence");

        const Run learnt =
            cli({"fms", "learn", capture, scratch("wire.json"), "--project", scratch("ours.bwp"), "--json"});
        QCOMPARE(learnt.code, 0);
        QCOMPARE(learnt.at("/learnt/0/key"), "lli.header_length");
        BW_CONTAINS(learnt.at("/unknown/0/advice"), "from the standard");
        const QStringList wire{"--wire", scratch("wire.json")};
        QCOMPARE(cli(read + wire).at("/values"), "[61]");
        BW_CONTAINS(cli(QStringList{"capture", "decode", capture} + wire).out, "Initiate");
        QVERIFY(!cli(QStringList{"capture", "explain", capture} + wire).out.contains("other wire values"));

        QCOMPARE(cli({"project", "set-wire", scratch("ours.bwp"), scratch("wire.json")}).code, 0);
        QCOMPARE(cli(read).at("/values"), "[61]");
        QCOMPARE(cli({"fms", "wire", scratch("again.json"), "--project", scratch("ours.bwp")}).code, 0);
        QCOMPARE(readAll(scratch("again.json")), readAll(scratch("wire.json")));
    }

    void everyValueIsMarked() {
        const Run shown = cli({"fms", "wire", "--json"});
        QCOMPARE(shown.at("/values/lli.header.abort/status"), "chosen");
        QCOMPARE(shown.at("/values/fms.feature.read/status"), "confirmed");
    }

    void aCaptureWithoutFmsWritesNoFile() {
        const Run run = cli({"fms", "learn", writeAll(scratch("dp.txt"), "10 08 02 49 53 16\n"), scratch("none.json")});
        QCOMPARE(run.code, 1);
        QVERIFY(!QFile::exists(scratch("none.json")));
    }

    void anObjectIsReadByItsNameAtTheFmsRate() {
        core::Project project = fmsPair("MSAC");
        project.rate = BaudRate::K38_4;
        BW_SUCCEEDS(writeProjectText(project, scratch("slow.json")));
        const QString port = "sim:" + scratch("slow.json");
        QCOMPARE(cli({"fms", "read", "--cref", "2", "Speed", "--json", "--port", port}).at("/values"), "[61]");
        BW_CONTAINS(cli({"fms", "read", "--cref", "2", "Sped", "--port", port}).err,
                    "No object of the partner is known as");
    }
};

BW_TEST(WireCommandsTest)

} // namespace bw::test::wire_commands_test

#include "wire_commands_test.moc"
