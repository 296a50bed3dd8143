#include "gsd/help.h"
#include "tests/support/testing.h"

#include <QDirIterator>
#include <QRegularExpression>

namespace bw::test::keywords_test {
namespace {

using namespace gsd;

} // namespace

class KeywordsTest : public QObject {
    Q_OBJECT

private slots:
    void theTableIsWhole() {
        for (const Keyword& keyword : keywords()) {
            const char* name = keyword.name.c_str();
            QVERIFY2(findKeyword(keyword.name) == &keyword && keyword.help.ends_with('.'), name);
            for (const auto other :
                 {keyword.needs, keyword.correctName, keyword.obligation.value_or(Obligation()).ifSet}) {
                QVERIFY2(other.empty() || findKeyword(other), name);
            }
            QVERIFY2(keyword.opens == Scope::None || scopeAfter(terminatorOf(keyword.opens)) == keyword.scopes, name);
        }
    }

    void noRowIsLeftUndecided() {
        for (const Keyword& keyword : keywords()) {
            QVERIFY2(keyword.use != Use::Undecided, keyword.name.c_str());
        }
    }

    void everyKeyIsReadSomewhere() {
        QString sources;
        for (const char* folder : {"/gsd", "/core", "/database"}) {
            for (QDirIterator file(QString(BUSWRIGHT_SOURCE_DIR) + folder, {"*.cpp", "*.h"}, QDir::Files,
                                   QDirIterator::Subdirectories);
                 file.hasNext();) {
                const QString path = file.next();
                sources += path.endsWith("keyword_table.cpp") ? QByteArray() : readAll(path);
            }
        }
        const QString table = readAll(BUSWRIGHT_SOURCE_DIR "/gsd/keyword_table.cpp");
        QStringList unread;
        for (const auto& match : QRegularExpression(R"(Key::\w+)").globalMatch(table)) {
            unread += sources.contains(QRegularExpression(match.captured() + "\\b")) ? QStringList()
                                                                                     : QStringList{match.captured()};
        }
        QCOMPARE(unread.join(' '), "Key::Unsigned8"); // which is what a parameter is unless it says otherwise
    }

    void slipsAreCountedUpToALimit() {
        QCOMPARE(editDistance("Ident_Number", "IDENT_NUMBER", 3), 0U);
        QCOMPARE(editDistance("Idnet_Number", "Ident_Number", 3), 1U);
        QCOMPARE(editDistance("dIent_Numbre", "Ident_Number", 3), 2U);
        QCOMPARE(editDistance("Max_Module", "Max_Modules", 3), 1U);
        QCOMPARE(editDistance("kitten", "sitting", 9), 3U);
        QCOMPARE(editDistance("kitten", "sitting", 2), 2U);
        QCOMPARE(editDistance("", "Module", 4), 4U);
    }

    void everyKeywordOfTheVendorFilesIsKnown() {
        BW_NEEDS_SHARED();
        const QString notes = QString(readAll(sharedPath("reference/gsd-notes.md"))).section("## 6. Keywords", 1);
        int count = 0;
        for (const auto& row :
             QRegularExpression("^\\| `([^<`]+)`", QRegularExpression::MultilineOption).globalMatch(notes)) {
            QVERIFY2(findKeyword(row.captured(1).toStdString()), qPrintable(row.captured(1)));
            ++count;
        }
        QVERIFY(count > 250);
    }

    void helpComesFromTheTable() {
        const Keyword& keyword = *findKeyword("c1_max_data_len");
        QCOMPARE(core::toText(formOf(keyword)), "C1_Max_Data_Len = number");
        QCOMPARE(core::toText(factsOf(keyword)), "0 to 240. Mandatory with C1_Read_Write_supp. For slaves. Since "
                                                 "revision 3. Buswright acts on it. Stands outside any block.");
        QCOMPARE(core::toText(completionOf(*findKeyword("Text"))), "Text(");
        QCOMPARE(keywordsIn(Scope::Texts, false), (std::vector{findKeyword("Text"), findKeyword("EndPrmText")}));
    }
};

BW_TEST(KeywordsTest)

} // namespace bw::test::keywords_test

#include "keywords_test.moc"
