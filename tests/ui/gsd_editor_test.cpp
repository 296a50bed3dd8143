#include "core/devices/gsd_text.h"
#include "tests/support/projects.h"
#include "tests/support/window.h"

#include <QApplication>
#include <QHelpEvent>
#include <QPlainTextEdit>
#include <QTemporaryDir>
#include <QTextBlock>
#include <QToolTip>

namespace bw::test::gsd_editor_test {
namespace {

struct Editing : Window {
    explicit Editing(const QString& path) { openFiles({path}); }

    QPlainTextEdit& text() { return *part<QPlainTextEdit>("gsdText"); }
    QString currentLine() { return text().textCursor().block().text(); }
    void moveTo(const QString& words) {
        text().moveCursor(QTextCursor::Start);
        text().find(words);
        text().setFocus();
    }
    /// As a keyboard would: to the list of completions while that is open.
    void press(Qt::Key key) {
        QTest::keyClick(QApplication::activePopupWidget() ? QApplication::activePopupWidget() : &text(), key);
    }
};

} // namespace

class GsdEditorTest : public QObject {
    Q_OBJECT

    QString rio(const char* name) {
        return writeAll(folder_.filePath(name),
                        QByteArray(demoGsd("BWRIO8.gsd")->content).replace("\n", "\r\n") + "; \xE4\xA0\r\n");
    }

    QTemporaryDir folder_;

private slots:
    void aFaultIsFoundWhileTypingAndMended() {
        const QString path = rio("mend.gsd");
        const QByteArray original = readAll(path);
        Editing window(path);
        window.moveTo("Unsigned8 3");
        QTest::keyClicks(&window.text(), "Unsigned8 30");
        BW_SOON_CONTAINS(window.rowsOf("problems"), "The default 30 is not among the allowed values");
        window.text().moveCursor(QTextCursor::Start);
        window.activate("problems", "The default 30");
        QCOMPARE(window.currentLine(), "Unsigned8 30 0-20");
        QCOMPARE(window.text().extraSelections().size(), 1);
        window.snap("gsd-editor");

        window.moveTo("30 0-20");
        QTest::keyClicks(&window.text(), "4 0-20");
        QTRY_VERIFY(!window.rowsOf("problems").contains("default"));
        window.trigger("save");
        QTRY_COMPARE(readAll(path), QByteArray(original).replace("Unsigned8 3", "Unsigned8 4"));
    }

    void anUntouchedFileIsSavedByteForByte() {
        Editing window(rio("source.gsd"));
        window.text();
        window.trigger("saveAs");
        window.chooseFile(folder_.filePath("copy.gsd"));
        QTRY_COMPARE(readAll(folder_.filePath("copy.gsd")), readAll(folder_.filePath("source.gsd")));
    }

    void anotherProgramsChangesAreNotOverwrittenUnasked() {
        const QString path = rio("shared.gsd");
        Editing window(path);
        QTest::keyClick(&window.text(), Qt::Key_Return, Qt::ShiftModifier);
        const QByteArray original = readAll(path);
        writeAll(path, original + "; theirs");
        window.trigger("save");
        BW_SOON_CONTAINS(window.labels(), "Another program has changed shared.gsd");
        QCOMPARE(readAll(path), original + "; theirs");
        window.click("Replace");
        QTRY_COMPARE(readAll(path), "\r\n" + original);
    }

    void keywordsAreCompletedForTheirBlockAndExplained() {
        Editing window(rio("complete.gsd"));
        window.moveTo("Info_Text = \"Two analogue outputs\"");
        QTest::keyClicks(&window.text(), "Prm_Data_L");
        window.press(Qt::Key_Return);
        QCOMPARE(window.currentLine(),
                 "Ext_Module_Prm_Data_Len = "); // and not User_Prm_Data_Len, which is the device's

        window.moveTo("Modul_Off");
        const QPoint point = window.text().cursorRect().center();
        QHelpEvent hover(QEvent::ToolTip, point, window.text().viewport()->mapToGlobal(point));
        QApplication::sendEvent(window.text().viewport(), &hover);
        BW_CONTAINS(QToolTip::text(), "shown for the first slot");
        QToolTip::hideText();
    }

    void theOutlineAndReferencesLeadThroughTheFile() {
        Editing window(rio("outline.gsd"));
        window.choose("outline", "4 AI U/I");
        QCOMPARE(window.currentLine(), "Module = \"4 AI U/I\" 0x53");
        window.moveTo("Ref(1) = 14");
        window.trigger("definition");
        QCOMPARE(window.currentLine(), "ExtUserPrmData = 14 \"Report broken wire\"");
    }

    void replacingIsUndoneInOneStepAndShowsInThePreview() {
        Editing window(rio("replace.gsd"));
        window.text();
        window.trigger("find");
        window.type("findText", "di 24 v");
        QCOMPARE(window.currentLine(), "Module = \"8 DI 24 V\" 0x10");
        window.type("replaceText", "DI 24 V fast");
        window.click("Replace all");
        BW_CONTAINS(window.labels(), "2 replaced");
        window.snap("gsd-find");
        window.trigger("preview");
        BW_CONTAINS(window.rowsOf("offer"), "16 DI 24 V fast|2|");
        window.snap("gsd-preview");
        QTRY_VERIFY(!window.findChild<QAction*>("undo")->isEnabled()); // the text is out of sight
        window.trigger("preview");
        window.trigger("undo");
        QVERIFY(!window.text().toPlainText().contains("fast") && !window.text().document()->isModified());
    }

    void aNewFileIsNotClosedWithoutAQuestion() {
        Window window;
        window.trigger("modular");
        QTest::keyClicks(window.part("gsdText"), "; mine ");
        QVERIFY(!window.close());
        window.click("Save");
        window.chooseFile(folder_.filePath("new.gsd"));
        QTRY_VERIFY(!window.isVisible());
        QCOMPARE(readAll(folder_.filePath("new.gsd")), "; mine " + core::gsdTemplate("modular"));
    }

    void aFolderIsCheckedAndItsNotesAreFolded() {
        const QTemporaryDir vendor;
        writeAll(vendor.filePath("a.gsd"), core::gsdTemplate("compact"));
        writeAll(vendor.filePath("b.gsd"), core::gsdTemplate("compact") + "Acme=1\nAcme=2\nAcme=3\nEndModule");
        Editing window(vendor.filePath("a.gsd"));
        window.text();
        window.trigger("checkFolder");
        window.chooseFile(vendor.path());
        BW_SOON_CONTAINS(window.labels(), "2 files: 1 error, 1 note");
        QVERIFY(window.rowsOf("checkedFiles").startsWith("b.gsd|1 error, 1 note"));
        window.choose("checkedFiles", "has no block to end");
        window.snap("gsd-check");
        window.activate("checkedFiles", "has no block to end");
        QCOMPARE(window.currentLine(), "EndModule");
        BW_SOON_CONTAINS(window.rowsOf("problems"), "(And 2 more like it.)");
        QCOMPARE(window.part<QAbstractItemView>("problems")->model()->rowCount(), 2);
    }
};

BW_TEST(GsdEditorTest)

} // namespace bw::test::gsd_editor_test

#include "gsd_editor_test.moc"
