#pragma once

#include <QByteArray>
#include <QList>
#include <QString>

/// Small files in other tools' formats, made from the description of those formats.
namespace bw::test {

using NamedFiles = QList<std::pair<QByteArray, QByteArray>>;

/// A ZIP archive with these files, stored unpacked. Their names are taken as they are.
QByteArray zipOf(const NamedFiles& files);

/// A STEP 7 project "Line": a master at 2 on the subnet "Bus", and at 7 a slave with the ident number 0x1234, one input
/// byte at I 12, and the symbol "Gate" at I 12.3. It has not been compiled.
NamedFiles smallStep7Project();
/// The same plant as an export of HW Config, and one like it for pyprofibus.
QByteArray smallHwConfig();
QByteArray smallPyprofibusConf();
/// A tag table of TIA Portal with that symbol.
NamedFiles smallSpreadsheet();

} // namespace bw::test
