#include "gsd/parameter_bytes.h"
#include "gsd/reader.h"
#include "tests/support/projects.h"

#include <random>

namespace bw::test::reader_test {
namespace {

using gsd::Key;

gsd::Device read(const std::string& body) {
    return gsd::readDevice("#Profibus_DP\n" + body);
}

QString namesOf(const std::vector<const gsd::Module*>& modules) {
    QString names;
    for (const gsd::Module* module : modules) {
        names += core::toText(module->name);
    }
    return names;
}

} // namespace

class ReaderTest : public QObject {
    Q_OBJECT

private slots:
    void spellingDoesNotMatter_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("plain") << QByteArray("#Profibus_DP\nIdent_Number=24\nModel_Name=\"a;b\"\n");
        QTest::newRow("case and blanks") << QByteArray(
            " #PROFIBUS_DP ; x\r\n\tIDENT_NUMBER = 0X18\r\nmodel_name = \" a;b  \"");
        QTest::newRow("024 is decimal") << QByteArray("#Profibus-DP\rIdent_Number=024\r\r\nModel_Name=\"a;b\" ; \"");
        QTest::newRow("text before the marker")
            << QByteArray("Model_Name=\"no\n====\n#Profibus_DP\nIdent_Number=24\nModel_Name=\"a;b\"");
        QTest::newRow("no marker") << QByteArray("Ident_Number=24\nModel_Name=\"a;b\"");
        QTest::newRow("continued") << QByteArray("#Profibus_DP\nIdent_Number= \\ ; why\n 24\nModel_Name=\"a\\  \n;b\"");
        QTest::newRow("a comment does not continue")
            << QByteArray("#Profibus_DP\n; c:\\\nIdent_Number=24\nModel_Name=\"a;b\"");
        QTest::newRow("junk") << QByteArray(
            "#Profibus_DP\n--- x ---\n= (\nIdent_Number=24\nWhat=ever\nModel_Name=\"a;b\n");
        QTest::newRow("Ctrl-Z") << QByteArray("#Profibus_DP\nIdent_Number=24\nModel_Name=\"a;b\"\n\x1AIdent_Number=1");
        QTest::newRow("a second section")
            << QByteArray("#Profibus_DP\nIdent_Number=24\nModel_Name=\"a;b\"\n#Other\nIdent_Number=1");
    }

    void spellingDoesNotMatter() {
        QFETCH(QByteArray, text);
        const auto device = gsd::readDevice(text.toStdString());
        QCOMPARE(device.ident(), 24);
        QCOMPARE(core::toText(device.model()), "a;b");
    }

    void ratesTimingsAndFamilyAreRead() {
        const auto device =
            read("1.5M_supp=1\n12M_supp=0\nMaxTsdr_1.5M=150\n31.25_supp=1\nSlave_Family=3@I/O, 24 V@x ; c\n24V Pins=2");
        QVERIFY(device.supports(BaudRate::M1_5) && !device.supports(BaudRate::M12) && !device.supports(BaudRate::K9_6));
        QCOMPARE(device.settings.number(Key::MaxTsdr, BaudRate::M1_5), 150);
        QCOMPARE(core::toText(device.settings.text(Key::SlaveFamily)), "@I/O, 24 V@x");
        QCOMPARE(device.settings.find(gsd::findKeyword("24V_Pins"))->number, 2);
    }

    void aModuleHasItsBytesAndItsReferenceAnywhere() {
        const auto device = read("Module=\"A\"0x19,\\\n; between\n\n 40\nInfo_Text=\"x\"\n0x0A ; ref\nEndmodule\n"
                                 "Module = \"B\" 0x10\n0\nModule = \"C\" 0x20\nEndModule\n7\n");
        QCOMPARE(device.modules.size(), 3U);
        QCOMPARE(hex(device.modules[0].cfg), "19 28");
        QCOMPARE(device.modules[0].reference, 10);
        QCOMPARE(device.modules[1].reference, 0);
        QCOMPARE(device.modules[2].reference, std::nullopt);
    }

    void aLineMayBeWrappedInsideAByte() {
        const auto device = read("Module=\"A\" 0\\\nx11,0x\\\n22,0x3\\\n3,0x4\\\n,5\\\n,6\nEndModule");
        QCOMPARE(hex(device.modules.at(0).cfg), "11 22 33 04 05 06");
    }

    void parametersAreWrittenUnderTheirMasks_data() {
        QTest::addColumn<QByteArray>("type");
        QTest::addColumn<QString>("expected");
        QTest::newRow("a bit is cleared") << QByteArray("Bit(1) 0 0-1") << "FF FD";
        QTest::newRow("bit area") << QByteArray("BitArea(2-5) 9 0,9") << "FF E7";
        QTest::newRow("Bit as an area") << QByteArray("Bit(0-4) 1 1-1") << "FF E1";
        QTest::newRow("no default") << QByteArray("Bit(0) 0-1") << "FF FE";
        QTest::newRow("big-endian, past the constants") << QByteArray("UNSIGNED16 1680 1680-1680") << "FF 06 90";
        QTest::newRow("the first number is the default") << QByteArray("Signed8 0 -128-127") << "FF 00";
        QTest::newRow("negative") << QByteArray("Signed32 -2 -10--1") << "FF FF FF FF FE";
        QTest::newRow("32 bits") << QByteArray("Unsigned32 0xFEDCBA98") << "FF FE DC BA 98";
    }

    void parametersAreWrittenUnderTheirMasks() {
        QFETCH(QByteArray, type);
        const auto device = read("ExtUserPrmData=1 \"p\"\n" + type.toStdString() +
                                 "\nEndExtUserPrmData\nUser_Prm_Data=1,2,3,4,5,6\nExt_User_Prm_Data_Const(0)=255,"
                                 "0xFF\nExt_User_Prm_Data_Ref(1)=1\n");
        QTEST(hex(gsd::buildDeviceBytes(device)), "expected");
        QVERIFY(device.parameter(1)->accepts(device.parameter(1)->defaultValue));
    }

    void theLaterLineWinsAndGapsAreZero() {
        const auto device =
            read("ExtUserPrmData=1 \"p\"\nUnsigned8 7\nEndExtUserPrmData\nModule=\"m\" 0\nExt_Module_Prm_Data_Len=5\n"
                 "Ext_User_Prm_Data_Ref(1)=1\nExt_User_Prm_Data_Ref(2)=99\nExt_User_Prm_Data_Ref(3)=1\n"
                 "Ext_User_Prm_Data_Const(1)=9\nEndModule");
        QCOMPARE(hex(gsd::buildBytes(device, device.modules[0], gsd::Part::Plain)), "00 09 00 07 00");
        QCOMPARE(hex(gsd::buildBytes(device, device.modules[0], gsd::Part::Plain, {{"p #2", 8}})), "00 09 00 08 00");
    }

    void theOldFormCountsWhenThereIsNoOther() {
        QCOMPARE(hex(gsd::buildDeviceBytes(read("User_Prm_Data_Len=3\nUser_Prm_Data=0x80,0xFF,0x90"))), "80 FF 90");
        QCOMPARE(hex(gsd::buildDeviceBytes(read("User_Prm_Data_Len=2"))), "00 00");
    }

    void aNewStationHasTheModulesThatItMust() {
        const std::string modules =
            "Module=\"A\" 0\n1\nPreset=1\nEndModule\nModule=\"B\" 0\n2\nEndModule\nModule=\"C\" 0\n3\nEndModule\n";
        QCOMPARE(namesOf(read(modules).initialModules()), "ABC");
        QCOMPARE(namesOf(read("Max_Module=4\n" + modules).initialModules()), "A");
        QCOMPARE(namesOf(read("Modular_Station=1\n" + modules +
                              "SlotDefinition\nSlot(1)=\"a\" 1 1\nSlot(2)=\"b\" 3 2-3\nEndSlotDefinition")
                             .initialModules()),
                 "AC");
    }

    void anExactNameCountsFirstAndThenTheEarlierModule() {
        const auto device = read("Module=\"8 DI\" 0\n7\nEndModule\nModule=\"8di\" 0\n7\nEndModule\n");
        QCOMPARE(device.moduleByName("8di"), &device.modules.back());
        QCOMPARE(device.moduleByName(" 8 Di"), &device.modules.front());
        QCOMPARE(device.moduleByReference(7), &device.modules.front());
        QVERIFY(!device.moduleByName("8 DO") && !device.moduleByReference(8));
    }

    void diagnosisTextsKeepToTheirBlocks() {
        const auto device = read(
            "Unit_Diag_Bit(0002)=\"set\"\nUnit_Diag_Bit_Help(2)=\"help\"\nUnit_Diag_!Bit(3)=\"clear\"\n"
            "Unit_Diag_Area=8-15\nValue (0x10)=\"area\"\nUnit_Diag_Area_End\n"
            "UnitDiagType=129\nX_Unit_Diag_Area=24-25\nX_Value(1)=\"typed\"\nX_Unit_Diag_Area_End\nEndUnitDiagType\n"
            "Channel_Diag(16)=\"device\"\nModule=\"m\" 0\nChannel_Diag(16)=\"module\"\nEndModule");
        const QStringList texts{device.diagnosis.whenSet.at(2).text.c_str(),
                                device.diagnosis.whenSet.at(2).help.c_str(),
                                device.diagnosis.whenClear.at(3).text.c_str(),
                                device.diagnosis.areas.at(0).values.at(16).text.c_str(),
                                device.typedDiagnosis.at(129).areas.at(0).values.at(1).text.c_str(),
                                device.channelErrors.at(16).text.c_str(),
                                device.modules.at(0).channelErrors.at(16).text.c_str()};
        QCOMPARE(texts.join(' '), "set help clear area typed device module");
    }

    void damageAnywhereCostsOnlyItsOwnLines() {
        const QByteArray intact = demoGsd("BWRIO8.gsd")->content;
        const QByteArray hazards = "\"\\;=(),-@9\n";
        std::mt19937 random(11);
        for (int round = 0; round < 300; ++round) {
            QByteArray text = intact;
            for (int change = 0; change < 20; ++change) {
                text[random() % text.size()] = hazards[random() % hazards.size()];
            }
            const auto device = gsd::readDevice(text.toStdString() + "\n\n\nModule=\"last\" 0x10\nEndModule\n");
            QCOMPARE(core::toText(device.modules.back().name), "last");
            QVERIFY(gsd::buildDeviceBytes(device).size() <= 255);
        }
    }
};

BW_TEST(ReaderTest)

} // namespace bw::test::reader_test

#include "reader_test.moc"
