#include "core/devices/gsd_analysis.h"
#include "core/devices/gsd_text.h"
#include "tests/support/projects.h"

#include <QDir>

namespace bw::test::gsd_editing_test {
namespace {

using namespace core;

QByteArray saved(const QByteArray& original, const QString& from, const QString& to) {
    const GsdText text(original);
    return text.encode(QString(text.text()).replace(from, to), text.encoding()).value();
}

} // namespace

class GsdEditingTest : public QObject {
    Q_OBJECT

private slots:
    void anEditChangesOnlyItsOwnBytes() {
        QCOMPARE(saved("; Gr\xF6\xDF"
                       "e\r\nA=1\r\n\x1A",
                       "1", "2\nB=ä"),
                 "; Gr\xF6\xDF"
                 "e\r\nA=2\r\nB=\xE4\r\n\x1A");
        QCOMPARE(saved("\xEF\xBB\xBF;\xC3\xA4\nA=1", "1", "2"), "\xEF\xBB\xBF;\xC3\xA4\nA=2");
        QCOMPARE(saved("A\r\nB\nC\r\r\nD\r\nE\r", "D", "X\nY"), "A\r\nB\nC\r\r\nX\r\nY\r\nE\r");
        QCOMPARE(saved(QByteArray("\xFF\xFE"
                                  "A\0\r\0\n\0",
                                  8),
                       "A", "B"),
                 QByteArray("\xFF\xFE"
                            "B\0\r\0\n\0",
                            8));
        QCOMPARE(saved("A=1\n", "1", "é"), "A=\xE9\n"); // as configuration tools read it
    }

    void anUntouchedFileKeepsEvenWhatCannotBeDecoded() {
        const QByteArray broken = "\xEF\xBB\xBF\xFF\r";
        QCOMPARE(saved(broken, "x", "y"), broken);
    }

    void aCharacterThatWouldBeLostStopsTheSave() {
        const GsdText text("A\nB\xE4\n");
        BW_CONTAINS(text.encode("A\nΩ\n", text.encoding()).error().message,
                    "Line 2 has a character that Windows-1252 lacks");
        QCOMPARE(text.encode("Ω", gsd::Encoding::Utf8).value(), "Ω");
    }

    void everyVendorFileSurvivesAnEditAtItsStart() {
        BW_NEEDS_SHARED();
        for (const QFileInfo& file : QDir(sharedPath("gsd/files")).entryInfoList(QDir::Files)) {
            const QByteArray original = readAll(file.filePath());
            const GsdText text(original);
            const QByteArray edited = text.encode("@@" + text.text(), text.encoding()).value();
            const qsizetype mark = edited.indexOf("@@");
            QVERIFY2(QByteArray(edited).remove(mark, 2) == original, qPrintable(file.fileName()));
        }
    }

    void referencesLeadToTheirDefinitions() {
        const GsdAnalysis analysis(
            "#Profibus_DP\nPrmText=4\nEndPrmText\nExtUserPrmData=7 \"p\"\nBit(0) 0\nPrm_Text_Ref=4\nEndExtUserPrmData\n"
            "Module=\"A\" 0\n1\nExt_User_Prm_Data_Ref(0)=7\nEndModule\nModule=\"B\" 0\n2\nEndModule\n"
            "SlotDefinition\nSlot(1)=\"ä\" 1 1,2\nEndSlotDefinition");
        QCOMPARE(analysis.definitionAt({6, 1}), 2);
        QCOMPARE(analysis.definitionAt({10, 27}), 4);
        QCOMPARE(analysis.definitionAt({16, 1}), 8);
        QCOMPARE(analysis.definitionAt({16, 17}), 12);
        QCOMPARE(analysis.definitionAt({5, 1}), std::nullopt);
        QStringList outline;
        for (const auto& [title, entries] : analysis.outline()) {
            outline << compose("%1 %2", title, entries.back().line);
        }
        QCOMPARE(outline.join(", "), "Labels 2, Parameters 4, Modules 12, Slots 16");
    }
};

BW_TEST(GsdEditingTest)

} // namespace bw::test::gsd_editing_test

#include "gsd_editing_test.moc"
