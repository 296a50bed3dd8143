#include "core/compile/compile.h"
#include "core/compile/signals.h"
#include "core/explain/diagnosis.h"
#include "core/import/six_pack.h"
#include "core/import/symbols.h"
#include "database/project_file.h"
#include "tests/support/foreign_samples.h"
#include "tests/support/programs.h"
#include "tests/support/projects.h"
#include "tests/support/testing.h"

#include <QTemporaryDir>

namespace bw::test::import_commands_test {
namespace {

QString textIn(const core::Json& json) {
    return QString::fromStdString(json);
}

QString otherTools(const std::string& name) {
    return sharedPath("other-tools/" + QString::fromStdString(name));
}

core::Json expected() {
    return core::Json::parse(readAll(otherTools("expected.json")).toStdString());
}

QByteArray twoModules() {
    return slaveGsd("Modular_Station=1\nMax_Module=4\nMax_Input_Len=8\nMax_Output_Len=8\nModule=\"Other\" "
                    "0x10\nEndModule\nModule=\"In\" 0x10\nEndModule")
        ->content;
}

void compareSymbols(const core::Project& project, const core::Json& symbols) {
    const core::AddressTable table = compile(project).addresses;
    for (const core::Json& symbol : symbols) {
        const auto found = signalsCalled(project, table, textIn(symbol.at("name")));
        QVERIFY2(found.size() == 1, symbol.dump().c_str());
        QCOMPARE(addressText(found[0].first, found[0].second).mid(2), textIn(symbol.at("address")).section(' ', 1));
        QCOMPARE(found[0].second.comment, textIn(symbol.at("comment")));
    }
}

void compareSystem(const core::Project& project, const core::Json& system) {
    const core::Compiled compiled = compile(project);
    QCOMPARE(compiled.slaves.size(), system.at("slaves").size());
    QVERIFY(project.at(system.at("master_address"))->isMaster());
    for (const core::Json& slave : system.at("slaves")) {
        const core::Station& station = *project.at(slave.at("address"));
        const core::CompiledSlave& ours = *compiled.find(station.id);
        const core::Json& theirs = slave.at("compiled");
        QCOMPARE(station.name, textIn(slave.at("name")));
        const Bytes head{static_cast<std::uint8_t>(theirs.at("status").get<int>() | 0x80),
                         theirs.at("wd_factors").at(0), theirs.at("wd_factors").at(1), theirs.at("min_tsdr")};
        QCOMPARE(toHex(ByteView(encode(ours.prm)).first(4)), toHex(head));
        QCOMPARE(ours.prm.ident, theirs.at("ident").get<int>());
        QCOMPARE(toHex(ours.prm.userData), theirs.at("user_prm").get<std::string>());
        QCOMPARE(toHex(ours.layout.cfg), theirs.at("cfg").get<std::string>());
        const std::vector<core::PackedModule> packed = packedModulesOf(station, ours.layout);
        for (const core::Json& module : slave.at("modules")) {
            const auto sharer =
                std::ranges::find(packed, module.at("moduln").get<std::size_t>() - 4, &core::PackedModule::position);
            QCOMPARE(sharer == packed.end() ? 0 : sharer->firstBit, module.value("first_bit", 0));
            for (const auto& [key, direction] :
                 {std::pair("inputs", core::Direction::In), {"outputs", core::Direction::Out}}) {
                const auto isIt = [&, direction = direction, key = key](const core::IoRange& range) {
                    return range.id == station.id && range.direction == direction &&
                           range.address == module.at(key).at(0).at("start");
                };
                QVERIFY2(!module.contains(key) || std::ranges::any_of(compiled.addresses, isIt), module.dump().c_str());
            }
        }
    }
    compareSymbols(project, system.at("symbols"));
}

} // namespace

class ImportCommandsTest : public QObject {
    Q_OBJECT

    core::Project imported() const { return database::openProject(target_).value().project; }

    QTemporaryDir folder_;
    QString target_ = folder_.filePath("new.bwp");

private slots:
    void aSmallPlantComesOverAndGetsItsGsdFileLater_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("content");
        QTest::newRow("STEP 7") << "line.zip" << zipOf(smallStep7Project());
        QTest::newRow("HW Config") << "line.cfg" << smallHwConfig();
    }

    void aSmallPlantComesOverAndGetsItsGsdFileLater() {
        QFETCH(QString, name);
        QFETCH(QByteArray, content);
        const Run run = cli({"project", "import", writeAll(folder_.filePath(name), content), target_});
        QCOMPARE(run.code, 0);
        BW_CONTAINS(run.out, "Get the GSD file for TEST.GSD, ident number 0x1234");
        QCOMPARE(imported().rate, *baudRateOf(500'000));
        QCOMPARE(compile(imported()).slaves.at(0).watchdog.count(), 200);
        const auto addresses = [&] { return cli({"project", "addresses", target_}).out.simplified(); };
        BW_CONTAINS(addresses(), "7 Conveyor 1 In Gate bit I 12.3");

        const core::Station raw = *imported().at(7);
        const auto brokenWire = dp::decodeDiagnosis(*parseHex("08 0C 00 02 12 34 80 43 26"));
        BW_CONTAINS(textOf(explainBlocks(*brokenWire, &raw, layOut(raw))),
                    "Slot 1 (In), input 3 (I 12.3 Gate): broken wire");

        const QString gsd = writeAll(folder_.filePath("late.gsd"), twoModules());
        QVERIFY(cli({"project", "update-gsd", target_, "7", gsd}).code < 2);
        QVERIFY(imported().at(7)->gsd);
        BW_CONTAINS(addresses(), "In Gate bit I 12.3");
    }

    void symbolTablesNameTheSignals() {
        QCOMPARE(cli({"project", "import", writeAll(folder_.filePath("line.cfg"), smallHwConfig()), target_}).code, 0);
        const QString own = folder_.filePath("own.csv");
        QCOMPARE(cli({"project", "addresses", target_, own}).code, 0);
        const QList<QByteArray> tables{zipOf(smallSpreadsheet()),
                                       "126,Gate                    E      12.3 BOOL      Tor\r\n",
                                       R"("Gate  ","I  12.3","BOOL  ","a "b"")",
                                       "\tE 12.3\tGate\tTor",
                                       readAll(own),
                                       "ADDRESS, signal\nI 12.3,Gate\n",
                                       "Title\rAddress;Signal;More\rI 12.3;Gate;x\r"};
        for (const QByteArray& table : tables) {
            QCOMPARE(cli({"project", "import-signals", target_, writeAll(folder_.filePath("symbols"), table), "--json"})
                         .at("/signals"),
                     "1");
            QCOMPARE(imported().at(7)->dp.modules.at(0).io.named.size(), 1U);
        }
        QCOMPARE(cli({"project", "import-signals", target_, writeAll(folder_.filePath("symbols"), "nothing")}).code, 2);
    }

    void aConfOfPyprofibusGoesInAndOut() {
        writeAll(folder_.filePath("test.gsd"), twoModules());
        QVERIFY(cli({"project", "import", writeAll(folder_.filePath("a.conf"), smallPyprofibusConf()), target_}).code <
                2);
        QCOMPARE(imported().at(7)->name, "100%");
        QCOMPARE(compile(imported()).slaves.at(0).layout.cfg, Bytes{0x10});
        QCOMPARE(cli({"project", "export", "demo", folder_.filePath("demo.conf")}).code, 0);
        BW_CONTAINS(readAll(folder_.filePath("demo.conf")), "addr=8\ngsd=BWRIO8.gsd");
        QVERIFY(cli({"project", "import", folder_.filePath("demo.conf"), target_}).code < 2);
        QVERIFY(imported().at(8)->gsd);
        QVERIFY(!imported().at(5)); // it has no outputs, which pyprofibus refuses
    }

    void aFileThatWeDoNotReadIsNamed() {
        for (const auto& [name, tool] :
             {std::pair("a.ap17", "TIA Portal"), {"a.pb", "SyCon"}, {"a.tsproj", "TwinCAT"}}) {
            BW_CONTAINS(cli({"project", "import", writeAll(folder_.filePath(name), "x"), target_}).err, tool);
        }
        BW_CONTAINS(
            cli({"project", "import", writeAll(folder_.filePath("t.zip"), zipOf({{"p/a.ap15_1", "x"}})), target_}).err,
            "TIA Portal");
        BW_CONTAINS(cli({"project", "import", writeAll(folder_.filePath("a.cfg"), "STATION"), target_}).err,
                    "is no project that Buswright knows");
        NamedFiles cut = smallStep7Project();
        cut[3].second.chop(20);
        BW_CONTAINS(cli({"project", "import", writeAll(folder_.filePath("t.zip"), zipOf(cut)), target_}).err,
                    "HOBJECT1.DBF is damaged");
    }

    void sixPackUnpacks() {
        QCOMPARE(core::unpackSixPack(QByteArray::fromHex("3AAD3A8000"), 10), QByteArray(2, 0));
        QVERIFY(!core::unpackSixPack(QByteArray::fromHex("3AAD3A8000"), 1));
    }

    void realProjectsCompileToTheBytesOfStep7() {
        BW_NEEDS_SHARED();
        const core::Json all = expected();
        for (const auto& [source, project] : all.items()) {
            for (const core::Json& system :
                 source.starts_with("step7") ? project.at("master_systems") : core::Json::array()) {
                for (const QStringList& library : {QStringList(), QStringList{"--gsd", sharedPath("gsd/files")}}) {
                    const Run run = cli(QStringList{"project", "import", otherTools(source), target_, "--subnet",
                                                    textIn(system.at("subnet"))} +
                                        library);
                    QVERIFY2(run.code == 0, qPrintable(run.out + run.err));
                    QCOMPARE(imported().name, textIn(project.at("name")));
                    compareSystem(imported(), system);
                }
                const Run started = cli({"dp", "run", target_, "--port", "sim:" + target_, "--cycles", "20"});
                QVERIFY2(started.code == 0, qPrintable(started.out + started.err));
            }
        }
        const Run undecided = cli({"project", "import", otherTools("step7/feeder-pl"), target_});
        QCOMPARE(undecided.code, 2);
        BW_CONTAINS(undecided.err, "Shuttle: Shuttle_Wew_Dp");
    }

    void aRealExportOfHwConfigKeepsItsBytesAndSymbols() {
        BW_NEEDS_SHARED();
        const Run run =
            cli({"project", "import", otherTools("hwconfig/prod.cfg"), target_, "--gsd", sharedPath("gsd/files")});
        QVERIFY2(run.code == 0, qPrintable(run.out + run.err));
        const core::Project project = imported();
        const core::Compiled compiled = compile(project);
        const core::Json all = expected();
        for (const core::Json& slave : all.at("hwconfig/prod.cfg").at("slaves")) {
            if (!slave.at("gsd").is_null()) {
                const core::CompiledSlave& ours = *compiled.find(project.at(slave.at("address"))->id);
                QCOMPARE(toHex(ours.prm.userData), slave.at("user_prm").get<std::string>());
                QCOMPARE(toHex(ours.layout.cfg), slave.at("cfg").get<std::string>());
                compareSymbols(project, slave.value("symbols", core::Json::array()));
            }
        }
    }

    void realSymbolTablesAreReadWhole() {
        BW_NEEDS_SHARED();
        const core::Json all = expected();
        for (const auto& [source, table] : all.items()) {
            if (source.starts_with("symbols/")) {
                const auto symbols = core::readSymbols(otherTools(source)).value();
                QCOMPARE(symbols.size(), table.at("io_count").get<std::size_t>());
                const core::Json& sample = table.at("symbols").at(0);
                const auto found = std::ranges::find(symbols, textIn(sample.at("name")),
                                                     [](const core::Symbol& it) { return it.signal.name; });
                QVERIFY(found != symbols.end());
                QCOMPARE(found->signal.comment, textIn(sample.at("comment")));
            }
        }
    }
};

BW_TEST(ImportCommandsTest)

} // namespace bw::test::import_commands_test

#include "import_commands_test.moc"
