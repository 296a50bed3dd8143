#include "core/devices/gsd_check.h"
#include "core/devices/gsd_text.h"
#include "gsd/encoding.h"
#include "tests/support/projects.h"

#include <random>

namespace bw::test::validator_test {
namespace {

/// A modular slave without a finding. Its lines are 1 to 27.
constexpr const char* kClean = R"(#Profibus_DP
GSD_Revision=5
Vendor_Name="V"
Model_Name="M"
Revision="1"
Ident_Number=0x1234
Protocol_Ident=0
Station_Type=0
Hardware_Release="1"
Software_Release="1"
1.5M_supp=1
MaxTsdr_1.5M=150
Min_Slave_Intervall=1
Slave_Family=3
Max_Diag_Data_Len=16
Modular_Station=1
Max_Module=4
Max_Input_Len=8
Max_Output_Len=8
Max_User_Prm_Data_Len=4
ExtUserPrmData=1 "p"
BitArea(0-3) 1 0-9
EndExtUserPrmData
Module="A" 0x10
1
EndModule
;
)";

core::Findings check(const QByteArray& content, gsd::Notes notes = gsd::Notes::All) {
    const std::string text = gsd::decodeText(content.toStdString()).text;
    const gsd::Lines lines(text);
    core::Findings findings;
    for (const gsd::Finding& finding : gsd::validate(text, lines, notes).findings) {
        findings.push_back(core::findingOf(finding, lines));
    }
    return findings;
}

/// "28:1 error syntax"
QString brief(const core::Findings& findings) {
    QStringList parts;
    for (const core::Finding& finding : findings) {
        parts << core::compose("%1:%2 %3 %4", *finding.line, *finding.column, nameOf(finding.severity),
                               finding.rule.name());
    }
    return parts.join(", ");
}

struct Fault {
    const char* name;
    QByteArray added; ///< from line 28 on; "|" ends a line
    const char* expected;
    const char* from = ""; ///< of the clean file, to be replaced
    const char* to = "";
};

QByteArray inModule(const QByteArray& lines) {
    return "Module=\"B\" 0x20|2|" + lines + "|EndModule";
}

QByteArray typed(const QByteArray& line) {
    return "ExtUserPrmData=2 \"q\"|" + line + "|EndExtUserPrmData";
}

QByteArray inSlots(const QByteArray& lines) {
    return "SlotDefinition|" + lines + "|EndSlotDefinition";
}

/// An F-module in lines 28 to 35. Its F_Par_CRC has this default; 0xBB95 fits.
QByteArray safeModule(const QByteArray& crc, const QByteArray& lines) {
    return "ExtUserPrmData=2 \"F_Par_CRC\"|Unsigned16 " + crc +
           " 0-65535|EndExtUserPrmData|"
           "Module=\"Safe\" 0xC4,0x84,0x84,0x05,0x0A,0x05,0x0A|2|F_Ext_Module_Prm_Data_Len=14|"
           "F_Ext_User_Prm_Data_Const(0)=0x0E,0x05,0,0,0x08,0x40,0,1,0,1,0,150|F_Ext_User_Prm_Data_Ref(12)=2|" +
           lines + "|EndModule";
}

// clang-format off
std::vector<Fault> faults() {
    const char* limit = "Max_User_Prm_Data_Len=4";
    return {
        {"nothing", "", ""},
        {"no marker", "", "1:1 error marker-missing", "#Profibus_DP", ""},
        {"second # line", "#Other|junk", "28:1 warning second-section"},
        {"Ctrl-Z at the end", "\x1A\x1A|junk", ""},
        {"Ctrl-Z too early", "; \x1A|Fail_Safe=1", "28:3 error ends-early"},
        {"backslash forgotten", "Ext_User_Prm_Data_Const(0)=1,|2,3", "28:29 warning comma-stray, 29:1 error syntax"},
        {"backslash forgotten in a module", "Module=\"B\" 0x20,|0x10|EndModule", "28:16 warning comma-stray, 29:1 error syntax"},
        {"no slot", "", "17:1 error no-module", "Max_Module=4", "Max_Module=0"},
        {"device's keyword in a block", typed("Bit(0) 0|Fail_Safe=1"), "30:1 error keyword-misplaced"},
        {"one fault for an open block", "PrmText=1|Fail_Safe=1|" + inModule(""), "28:1 error block-unclosed"},
        {"control byte", ";a\x07", "28:3 warning control-character"},
        {"long line", ";" + QByteArray(80, 'x'), "28:1 note line-long"},
        {"line over 255", ";" + QByteArray(255, 'x'), "28:1 warning line-overlong"},
        {"junk", "--- Alarms ---", "28:1 warning junk-line"},
        {"prose", "These are the alarms", "28:1 warning junk-line"},
        {"continuation, then a comment", "Ext_User_Prm_Data_Const(0)=1,\\|; c|2", "28:1 warning continuation-gap"},
        {"continuation, then nothing", "Ext_User_Prm_Data_Const(0)=1\\||Fail_Safe=1", "28:1 warning continuation-gap"},
        {"empty text", "Info_Text=\"\"", "28:11 note text-empty"},
        {"backslash in a text", "Info_Text=\"a\\b\"", "28:11 note text-backslash"},
        {"text over 256", "Info_Text=\"" + (QByteArray(60, 'x') + "\\|").repeated(5) + "\"", "28:11 note text-long"},
        {"open text", "Info_Text=\"a", "28:11 warning text-unclosed"},
        {"open module name", "Module=\"B 0x20|2|EndModule", "28:1 error identifiers-broken, 28:8 error text-unclosed"},
        {"word as a value", "Fail_Safe=yes", "28:11 error syntax"},
        {"word after a value", "Fail_Safe=1 always", "28:13 error syntax"},
        {"word at a text", "Info_Text=hello", "28:11 warning syntax"},
        {"no value", "Fail_Safe=", "28:1 error syntax"},
        {"no equals sign", "Fail_Safe 1", "28:1 error syntax"},
        {"missing comma", "Ext_User_Prm_Data_Const(0)=1 2", "28:30 error syntax"},
        {"empty element", "Ext_User_Prm_Data_Const(0)=1,,2", "28:29 warning comma-stray"},
        {"trailing comma", "Ext_User_Prm_Data_Const(0)=1,", "28:29 warning comma-stray"},
        {"byte over 255", "Ext_User_Prm_Data_Const(0)=256", "28:28 error value-range"},
        {"no offset", "Ext_User_Prm_Data_Const=1", "28:1 error syntax"},
        {"negative index", "Ext_User_Prm_Data_Ref(-1)=1", "28:22 error index-range"},
        {"channel error outside 16..31", "Channel_Diag(15)=\"x\"", "28:13 warning index-range"},
        {"ident over 16 bits", "", "6:14 error value-range", "0x1234", "0x12345"},
        {"limit over 237", "", "20:23 warning value-range", limit, "Max_User_Prm_Data_Len=238"},
        {"four sub-families", "", "14:15 warning family-depth", "Slave_Family=3", "Slave_Family=3@a@b@c@d"},
        {"unknown keyword", "Acme_Colour=1", "28:1 note keyword-unknown"},
        {"vendor keyword", "OrderNumber=\"1\"", "28:1 note keyword-vendor"},
        {"misspelt", "Sync_Mode_sup=1", "28:1 warning keyword-misspelt"},
        {"known misspelling", "", "13:1 warning keyword-misspelt", "Intervall", "Interval"},
        {"module's keyword outside", "Ext_Module_Prm_Data_Len=1", "28:1 error keyword-misplaced"},
        {"too new", "Time_Sync_supp=1", "28:1 note keyword-too-new", "GSD_Revision=5", "GSD_Revision=4"},
        {"master's keyword", "LAS_Len=3", "28:1 warning keyword-foreign"},
        {"no ident", "", "1:1 error keyword-missing", "Ident_Number=0x1234", ""},
        {"missing by revision", "", "1:1 warning keyword-missing", limit, ""},
        {"missing for a modular station", "", "16:1 warning keyword-missing", "Max_Module=4", ""},
        {"feature without its base", "Fail_Safe_required=1", "28:1 warning keyword-needs"},
        {"twice, differently", "Max_Module=5", "28:1 error keyword-conflict"},
        {"twice, alike", "Max_Module=4", "28:1 note keyword-repeated"},
        {"text twice", "Unit_Diag_Bit(1)=\"a\"|Unit_Diag_Bit(01)=\"b\"", "29:1 warning keyword-conflict"},
        {"length twice", inModule("Ext_Module_Prm_Data_Len=1|Ext_Module_Prm_Data_Len=2"), "31:1 error keyword-conflict"},
        {"block not closed", "Module=\"B\" 0x20|2|Module=\"C\" 0x20|3|EndModule", "28:1 error block-unclosed"},
        {"block open at the end", "PrmText=1", "28:1 error block-unclosed"},
        {"terminator alone", "EndModule", "28:1 error block-unopened"},
        {"no rate", "", "1:1 error no-rate", "1.5M_supp=1", "1.5M_supp=0"},
        {"rate without MaxTsdr", "12M_supp=1", "28:1 warning rate-without-tsdr"},
        {"sum below a part", "Max_Data_Len=4", "28:1 warning limits-contradict"},
        {"modular by stealth", inModule(""), "17:1 warning modular-unstated", "Modular_Station=1", ""},
        {"parameter twice", "ExtUserPrmData=1 \"q\"|Bit(0) 0|EndExtUserPrmData", "28:1 error parameter-doubled"},
        {"Ref to nothing", "Ext_User_Prm_Data_Ref(0)=7", "28:1 error parameter-undefined"},
        {"Ref too early", "Ext_User_Prm_Data_Ref(0)=2|" + typed("Bit(0) 0"), "28:1 warning defined-late"},
        {"labels twice", "PrmText=1|EndPrmText|PrmText=1|EndPrmText", "30:1 warning labels-doubled"},
        {"labels of nothing", typed("Bit(0) 0|Prm_Text_Ref=7"), "30:1 error labels-undefined"},
        {"labels too early", typed("Bit(0) 0|Prm_Text_Ref=7") + "|PrmText=7|EndPrmText", "30:1 warning defined-late"},
        {"default without a label", "PrmText=7|Text(1)=\"a\"|EndPrmText|" + typed("Bit(0) 0|Prm_Text_Ref=7"), "32:1 note default-unlabelled"},
        {"no type", typed(""), "28:1 error type-missing"},
        {"two types", typed("Bit(0) 0|Unsigned8 0"), "30:1 error keyword-conflict"},
        {"BitArea of one bit", typed("BitArea(3) 0 0-1"), "29:1 note bit-form"},
        {"bit over 7", typed("Bit(8) 0 0-1"), "29:4 error index-range"},
        {"bits reversed", typed("BitArea(5-2) 0 0-1"), "29:8 error range-reversed"},
        {"list of one", typed("Unsigned8 5 5"), ""},
        {"negative maximum", typed("Signed8 -5 -9--1"), ""},
        {"no default", typed("Bit(0) 0-1"), "29:8 warning default-missing"},
        {"default outside its range", typed("Unsigned8 0 1-9"), "29:1 error default-range"},
        {"default outside its list", typed("Unsigned8 3 1,2,4"), "29:1 error default-range"},
        {"default too wide", typed("BitArea(0-1) 4"), "29:1 error default-width"},
        {"limit too wide", typed("Signed8 0 0-200"), "29:1 warning range-width"},
        {"min above max", typed("Unsigned8 5 9-1"), "29:13 error range-reversed"},
        {"overlap", typed("Bit(3) 0") + "|Ext_User_Prm_Data_Ref(0)=1|Ext_User_Prm_Data_Ref(0)=2", "32:1 warning fields-overlap"},
        {"side by side", typed("Bit(4) 0") + "|Ext_User_Prm_Data_Ref(0)=1|Ext_User_Prm_Data_Ref(0)=2", ""},
        {"Const after Ref", "Ext_User_Prm_Data_Ref(0)=1|Ext_User_Prm_Data_Const(0)=0", "29:1 warning field-overwritten"},
        {"device bytes over the limit", "Ext_User_Prm_Data_Const(3)=1,2", "28:1 error prm-too-long"},
        {"module bytes over their length", inModule("Ext_Module_Prm_Data_Len=1|Ext_User_Prm_Data_Ref(1)=1"), "31:1 error prm-too-long"},
        {"module bytes without a length", inModule("Ext_User_Prm_Data_Ref(0)=1"), "30:1 error prm-length-missing"},
        {"old form, wrong length", "User_Prm_Data_Len=3|User_Prm_Data=1,2", "29:1 error prm-length-wrong, 29:1 warning prm-forms-differ"},
        {"old form, no length", "Ext_User_Prm_Data_Const(0)=1|User_Prm_Data=1", "29:1 warning prm-length-wrong"},
        {"both forms differ", "Ext_User_Prm_Data_Const(0)=1|User_Prm_Data_Len=1|User_Prm_Data=2", "30:1 warning prm-forms-differ"},
        {"old form beside the new in modules", "User_Prm_Data_Len=1|User_Prm_Data=2|" + inModule("Ext_Module_Prm_Data_Len=1|Ext_User_Prm_Data_Ref(0)=1"),
         "1:1 warning keyword-missing, 29:1 warning prm-forms-differ", limit, ""},
        {"DP-V1 without its bytes", "DPV1_Slave=1", "28:1 warning dpv1-bytes-missing"},
        {"no module", "", "1:1 error no-module", "Module=\"A\" 0x10\n1\nEndModule", ""},
        {"no identifiers", "Module=\"B\"|2|EndModule", "28:1 error identifiers-broken"},
        {"identifier breaks off", "Module=\"B\" 0x42,0x01|2|EndModule", "28:1 error identifiers-broken"},
        {"module over the limit", "Module=\"B\" 0x18|2|EndModule", "28:1 error module-too-large"},
        {"name twice", "Module=\"A\" 0x20|2|EndModule", "28:1 warning module-name-doubled"},
        {"reference twice", "Module=\"B\" 0x20|1|EndModule", "29:1 error reference-doubled"},
        {"two references", inModule("3"), "30:1 error reference-doubled"},
        {"reference as a key", "Module=\"B\" 0x20|Module_Reference=2|EndModule", "28:1 warning reference-missing, 29:1 note keyword-vendor"},
        {"number outside a module", "7", "28:1 warning reference-stray"},
        {"preset not first", inModule("Preset=1"), "28:1 warning preset-order, 30:1 note keyword-vendor"},
        {"slot gap", inSlots("Slot(2)=\"s\" 1 1"), "29:1 warning slot-numbering"},
        {"slot default is no module", inSlots("Slot(1)=\"s\" 9 1-9"), "29:1 error slot-default"},
        {"slot default left out", inModule("") + "|" + inSlots("Slot(1)=\"s\" 1 2"), "33:1 warning slot-default-excluded"},
        {"slot list mixed", inSlots("Slot(1)=\"s\" 1 1,1-3"), "29:15 warning slot-list"},
        {"slots before modules", inSlots("Slot(1)=\"s\" 2 1-2") + "|" + inModule(""), "29:1 warning defined-late"},
        {"area over 16 bits", "Unit_Diag_Area=0-16|Unit_Diag_Area_End", "28:1 warning diag-area"},
        {"value too wide for its area", "Unit_Diag_Area=0-1|Value(4)=\"x\"|Unit_Diag_Area_End", "29:1 warning diag-value"},
        {"bit never sent", "Unit_Diag_Bit(72)=\"x\"", "28:1 note diag-unreachable"},
        {"F-description changed", safeModule("0xBB95", "F_ParamDescCRC=1"), "36:1 error f-description-crc", limit, "Max_User_Prm_Data_Len=40"},
        {"F-structure changed", safeModule("0xBB95", "F_IO_StructureDescCRC=1"), "36:1 error f-io-crc", limit, "Max_User_Prm_Data_Len=40"},
        {"F-default changed", safeModule("1", ""), "31:1 warning f-default-crc", limit, "Max_User_Prm_Data_Len=40"},
        {"columns count characters", "Unit_Diag_Bit(1)=\"äöü\" x", "28:24 warning syntax"},
    };
}
// clang-format on

QByteArray fileWith(const Fault& fault) {
    QByteArray file(kClean);
    return (*fault.from ? file.replace(fault.from, fault.to) : file) + QByteArray(fault.added).replace('|', '\n') +
           '\n';
}

} // namespace

class ValidatorTest : public QObject {
    Q_OBJECT

private slots:
    void eachFaultIsFoundAtItsPlace_data() {
        QTest::addColumn<QByteArray>("file");
        QTest::addColumn<QString>("expected");
        for (const Fault& fault : faults()) {
            QTest::newRow(fault.name) << fileWith(fault) << fault.expected;
        }
    }

    void eachFaultIsFoundAtItsPlace() {
        QFETCH(QByteArray, file);
        QTEST(brief(check(file)), "expected");
        // However it was saved.
        QTEST(brief(check(QByteArray(file).replace("\n", "\r\r\n"))), "expected");
        QTEST(brief(check(QByteArray(file).replace('\n', '\r'))), "expected");
        QTEST(brief(check(
                  QByteArray::fromStdString(*gsd::encodeText(file.toLower().toStdString(), gsd::Encoding::Utf16Be)))),
              "expected");
    }

    void everyRuleHasATestAndItsRowInTheManual() {
        QString tested = "not-gsd";
        for (const Fault& fault : faults()) {
            tested += QString(" %1,").arg(fault.expected);
        }
        const QString manual = readAll(samplePath("../../docs/gsd-rules.md"));
        for (const gsd::RuleInfo& rule : gsd::rules()) {
            QVERIFY2(tested.contains(core::toText(rule.name)), rule.name.data());
            QVERIFY2(manual.contains(core::compose("| `%1` | %2 | %3 |", rule.name,
                                                   nameOf(core::severityOf(rule.severity)), rule.meaning)),
                     rule.name.data());
        }
    }

    void aForeignFileIsNamed() {
        for (const auto& [content, kind] : std::initializer_list<std::pair<QByteArray, const char*>>{
                 {"<?xml version=\"1.0\"?>\n<ISO15745Profile xmlns=\"GSDML\">", "GSDML"},
                 {"$ EZ-EDS\n[File]\nDescText = \"x\";", "EDS"},
                 {"[FileInfo]\nFileName=x.eds", "CANopen"},
                 {QByteArray("PK\3\4\n") + kClean, "ZIP"},
                 {"<!DOCTYPE html>", "web page"},
                 {QByteArray("\x7F"
                             "ELF\0\0\1",
                             7),
                  "binary"},
                 {" \n", "empty"},
                 {"Dear customer,", "neither"}}) {
            QCOMPARE(brief(check(content)), "1:1 error not-gsd");
            BW_CONTAINS(textOf(check(content)), kind);
        }
    }

    void notesAreFoldedAndErrorsAreCounted() {
        const QByteArray file =
            kClean + QByteArray("Acme=1\n").repeated(500) + QByteArray("EndModule\n").repeated(1200);
        const auto findings = check(file, gsd::Notes::Folded);
        QCOMPARE(findings.size(), 1U + 1000);
        QCOMPARE(findings.front().fullText(), "\"Acme\" is unknown, so the line is ignored. (And 499 more like it.)");
        QCOMPARE(findings.back().advice, "(And 200 more like it.)");
    }

    void ourOwnFilesAreClean() {
        for (const QString& name : core::gsdTemplateNames()) {
            QCOMPARE(brief(check(core::gsdTemplate(name))), "");
        }
        for (const char* name : {"BWAE25.gsd", "BWFM50.gsd", "BWRIO8.gsd", "BWVD400.gsd", "BWVT16.gsd"}) {
            QCOMPARE(rulesOf(check(demoGsd(name)->content)), "keyword-vendor");
        }
    }

    void aMasterOwesOtherKeywordsThanASlave() {
        QCOMPARE(textOf(check(core::gsdTemplate("master").replace("LAS_Len", ";"))),
                 "LAS_Len is missing. Strict tools refuse the file, and others assume a value.");
    }

    void whateverTheDamageEveryFindingLiesInTheFile() {
        const QByteArray intact = demoGsd("BWRIO8.gsd")->content;
        const QList<QByteArray> hazards{"\"",          "\\", "\\\n", ";",    "=",
                                        "(",           ")",  ",",    "-",    "@",
                                        "#",           "\n", "\r",   "\x1A", "99999999999999999999",
                                        "0xFFFFFFFFF", "é"};
        std::mt19937 random(5);
        for (int round = 0; round < 400; ++round) {
            QByteArray text = intact;
            for (int change = 0; change < 12; ++change) {
                text.replace(random() % text.size(), random() % 8, hazards[random() % hazards.size()]);
            }
            for (const core::Finding& finding : check(text)) {
                QVERIFY(*finding.line >= 1 && *finding.line <= text.count('\n') + text.count('\r') + 1 &&
                        *finding.column >= 1);
                QVERIFY(!finding.message.isEmpty());
            }
        }
    }
};

BW_TEST(ValidatorTest)

} // namespace bw::test::validator_test

#include "validator_test.moc"
