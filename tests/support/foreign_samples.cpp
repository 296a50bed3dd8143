#include "tests/support/foreign_samples.h"

#include <QtEndian>

namespace bw::test {
namespace {

QByteArray little(qint64 number, int length) {
    QByteArray bytes(8, 0);
    qToLittleEndian(number, bytes.data());
    return bytes.left(length);
}

quint32 crc32Of(const QByteArray& content) {
    quint32 crc = ~0U;
    for (const char byte : content) {
        crc ^= static_cast<quint8>(byte);
        for (int bit = 0; bit < 8; ++bit) {
            crc = crc >> 1 ^ (crc & 1) * 0xEDB8'8320;
        }
    }
    return ~crc;
}

/// Commas separate the columns, and the cells of a row.
QByteArray tableOf(const QByteArray& columns, const QList<QByteArray>& rows) {
    constexpr qint64 kWidth = 10;
    const QList<QByteArray> names = columns.split(',');
    QByteArray table = (little(3, 4) + little(rows.size(), 4) + little(33 + 32 * names.size(), 2) +
                        little(1 + kWidth * names.size(), 2))
                           .leftJustified(32, 0);
    for (const QByteArray& name : names) {
        table += (name.leftJustified(11, 0) + 'C' + little(0, 4) + little(kWidth, 1)).leftJustified(32, 0);
    }
    table += '\r';
    for (const QByteArray& row : rows) {
        table += ' ';
        for (const QByteArray& cell : row.split(',')) {
            table += cell.leftJustified(kWidth);
        }
    }
    return table;
}

QByteArray memosOf(const QList<QByteArray>& memos) {
    QByteArray file;
    for (const QByteArray& memo : memos) {
        file = file.leftJustified((file.size() / 512 + 1) * 512, 0) + little(0x08FFFF, 4) + little(memo.size() + 8, 4) +
               memo;
    }
    return file;
}

QByteArray networkObject(qint64 type, qint64 id, const QList<std::pair<qint64, QByteArray>>& attributes) {
    QByteArray object = '\x80' + little(type, 4) + little(id, 4) + QByteArray(24, 0);
    for (const auto& [number, value] : attributes) {
        object += little(number, 4).repeated(2) + QByteArray(11, 0) + value;
    }
    return object;
}

} // namespace

QByteArray zipOf(const NamedFiles& files) {
    QByteArray entries;
    QByteArray directory;
    for (const auto& [name, content] : files) {
        const QByteArray facts = little(20, 2) + little(0, 8) + little(crc32Of(content), 4) +
                                 little(content.size(), 4).repeated(2) + little(name.size(), 2) + little(0, 2);
        directory +=
            "PK\x01\x02" + little(20, 2) + facts + little(0, 8) + little(0, 2) + little(entries.size(), 4) + name;
        entries += "PK\x03\x04" + facts + name + content;
    }
    return entries + directory + "PK\x05\x06" + little(0, 4) + little(files.size(), 2).repeated(2) +
           little(directory.size(), 4) + little(entries.size(), 4) + little(0, 2);
}

NamedFiles smallStep7Project() {
    const QByteArray subnet = networkObject(0x145102, 1,
                                            {{4097, "\x03"
                                                    "Bus"},
                                             {2104, "\x04"},
                                             {2101, "\x7E"},
                                             {2106, "\x01"},
                                             {2110, "\x0A"},
                                             {2108, little(200, 2)},
                                             {2121, little(1, 2)},
                                             {2122, little(11, 2)},
                                             {2123, little(100, 2)},
                                             {2116, little(20'000, 4)},
                                             {2134, little(100'000, 4)}});
    const QByteArray links =
        little(0, 8) + little(1, 8) + little(0, 8) + little(0x145102, 4) + little(1, 4) + little(0, 8);
    const QByteArray address = little(12, 8) + little(1, 4) + QByteArray(24, 0);
    return {{"Line/Line.s7p", little(0, 4) + "\x04"
                                             "Line"},
            {"Line/S7Netze/S7NONFGX.tab",
             subnet + networkObject(0x145202, 2, {{2102, "\x02"}}) + networkObject(0x145202, 3, {{2102, "\x07"}})},
            {"Line/S7Netze/S7NONFGX.lnk", links},
            {"Line/hOmSave7/ALL/HOBJECT1.DBF",
             tableOf("ID,OBJTYP,UNITID,UNITTYP,NAME,CEXTTYPE,MODULN,OBJLEVEL",
                     {"1,10,0,1122305,PLC,,0,0", "2,11,1,10,DP,,2,2", "3,1314971,1,10,System,,0,0",
                      "4,1314988,1,10,Conveyor,TEST.GSD,0,1", "5,12,4,1314988,Head,,2,2", "6,12,4,1314988,8DE,,4,2"})},
            {"Line/hOmSave7/ALL/HRELATI1.DBF",
             tableOf("SOBJTYP,SOBJID,RELID,TOBJTYP,TOBJID", {"1314971,3,1315834,11,2", "1314971,3,1315832,1314988,4",
                                                             "11,2,64,0,2", "12,5,64,0,3", "11,2,16,0,9"})},
            {"Line/hOmSave7/ALL/HATTRIB1.DBF", tableOf("IDA,ATTRIID,STRINGVAL", {"6,110970,In"})},
            {"Line/hOmSave7/ALL/HATTRME1.DBF", tableOf("IDM,ATTRIIDM,MEMOARRAYM", {"6,110752,1", "6,110981,2"})},
            {"Line/hOmSave7/ALL/HATTRME1.DBT", memosOf({little(1, 2) + "\x10 ", address})},
            {"Line/hOmSave7/ALL/HATTARY1.DBF", tableOf("IDY,COUNT,MEMOAARRAY", {"4,1,1"})},
            {"Line/hOmSave7/ALL/HATTARY1.DBT", memosOf({little(110'669, 8) + little(0x1234, 4)})},
            {"Line/YDBs/YLNKLIST.DBF", tableOf("SOI,TOI", {"5,9"})},
            {"Line/YDBs/SYMLISTS.DBF", tableOf("_ID,_DBPATH", {"5,5"})},
            {"Line/YDBs/5/SYMLIST.DBF",
             tableOf("_SKZ,_OPIEC,_DATATYP,_COMMENT", {"Gate,I  12.3,BOOL,Open", "Flag,M 1.0,BOOL,"})}};
}

QByteArray smallHwConfig() {
    return R"(FILEVERSION "3.2"
STATION S7300 , "Line"
SUBNET PROFIBUS , "Bus"
BEGIN
  PROFIBUS_BAUDRATE "500_KBPS"
  WATCHDOG "100000"
END
RACK 0, SLOT 2, SUBSLOT 1, "port", "DP"
MASTER DPSUBSYSTEM 1, "Bus", DPADDRESS 2
DPSUBSYSTEM 1, DPADDRESS 7, "TEST.GSD", "Conveyor"
BEGIN
  PNO_IDENT_NO "4660"
END
DPSUBSYSTEM 1, DPADDRESS 7, SLOT 1, "In", "8DE"
BEGIN
  SLAVE_CFG_DATA "01 00 10"
LOCAL_IN_ADDRESSES
  ADDRESS  12, 0, 1, 0, 1, 0
SYMBOL  I , 3, "Gate", "Open"
END
)";
}

QByteArray smallPyprofibusConf() {
    return "[PHY]\nbaud=500000\n[SLAVE_0]\nname=100%%\naddr=7\ngsd=test.gsd\nwatchdog_ms=200\nmodule_0=In\n";
}

NamedFiles smallSpreadsheet() {
    return {
        {"xl/sharedStrings.xml", "<sst><si><r><t>Ga</t></r><r><t>te</t></r></si></sst>"},
        {"xl/worksheets/sheet1.xml",
         R"(<worksheet><row><c r="A2" t="s"><v>0</v></c><c r="D2" t="inlineStr"><is><t>%E12.3</t></is></c></row></worksheet>)"}};
}

} // namespace bw::test
