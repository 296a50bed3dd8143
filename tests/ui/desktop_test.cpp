#include "core/base/language.h"
#include "core/formats/demo.h"
#include "database/draft_folder.h"
#include "database/project_file.h"
#include "tests/support/projects.h"
#include "tests/support/window.h"
#include "ui/shell/settings.h"

#include <QClipboard>
#include <QDirIterator>
#include <QDockWidget>
#include <QMenu>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QSettings>
#include <QTemporaryDir>
#include <QTextBrowser>
#include <QThreadPool>

namespace bw::test::desktop_test {

class DesktopTest : public QObject {
    Q_OBJECT

    QString demoFile(const char* name) {
        return writeAll(folder_.filePath(name), database::encodeProject(core::demoProject()).value());
    }

    QTemporaryDir folder_;

private slots:
    void cleanup() { QSettings().clear(); }

    void unsavedWorkIsRecoveredAfterACrashAndNotAfterAClose() {
        const QString path = demoFile("crash.bwp");
        ui::Settings{.autosaveSeconds = 1}.store();
        {
            Window window;
            window.openFiles({writeAll(folder_.filePath("rio.gsd"), demoGsd("BWRIO8.gsd")->content), path});
            QTest::keyClicks(window.part("gsdText"), "; mine");
            window.trigger("addMaster");
            const auto hasDraft = [] {
                return QDirIterator(qEnvironmentVariable("XDG_DATA_HOME"), {"project.bwp"}, QDir::Files,
                                    QDirIterator::Subdirectories)
                    .hasNext();
            };
            QTRY_VERIFY_WITH_TIMEOUT(hasDraft(), windowPatienceMs());
            QVERIFY(QThreadPool::globalInstance()->waitForDone(windowPatienceMs()));
        }
        core::Project theirs = core::demoProject();
        theirs.name = "Changed by a colleague";
        BW_SUCCEEDS(database::saveProject(theirs, path));
        {
            Window window;
            window.offerRecovery();
            BW_SOON_CONTAINS(window.labels(), "work that was not saved");
            window.snap("recovery");
            window.click("Recover");
            QVERIFY(window.part<QPlainTextEdit>("gsdText")->toPlainText().startsWith("; mine"));
            BW_CONTAINS(window.rowsOf("projectTree"), "6  DP master");
            QVERIFY(window.isWindowModified());
            BW_SOON_CONTAINS(window.labels(), "Another program has changed crash.bwp.");
            QCOMPARE(database::openProject(path)->project.name, theirs.name);
            window.close();
            window.click("Discard");
            window.click("Discard");
            QTRY_VERIFY(!window.isVisible());
        }
        QVERIFY(!database::DraftFolder::findAbandoned());
    }

    void aSecondWindowIsWarnedAndCannotOverwriteUnasked() {
        const QString path = demoFile("shared.bwp");
        Window first;
        first.openProject(path);
        BW_SOON_CONTAINS(first.rowsOf("projectTree"), "Filler");
        QVERIFY(!first.labels().contains("also open"));
        Window second;
        second.openProject(path);
        BW_SOON_CONTAINS(second.labels(), "shared.bwp is also open in another Buswright");

        first.trigger("addMaster");
        first.trigger("save");
        BW_SOON_CONTAINS(second.labels(), "Another program has changed shared.bwp.");
        second.click("Compare");
        BW_SOON_CONTAINS(second.rowsOf("changes"), "Station 6 (DP master)||\nStation|DP master|");
        second.trigger("save");
        BW_SOON_CONTAINS(second.labels(), "Replace those changes with yours?");
        QVERIFY(database::openProject(path)->project.at(6));
        second.click("Replace");
        QTRY_VERIFY(!database::openProject(path)->project.at(6));
        first.click("Reload");
        QTRY_VERIFY(!first.rowsOf("projectTree").contains("6  DP master"));
    }

    void aVanishedShareKeepsTheEdits() {
        BW_SKIP_ON_WINDOWS("Windows does not let a folder go while its lock file is open");
        QVERIFY(QDir(folder_.path()).mkdir("share"));
        Window window;
        window.openProject(demoFile("share/line.bwp"));
        BW_SOON_CONTAINS(window.rowsOf("projectTree"), "Filler");
        window.trigger("addMaster");
        QVERIFY(QDir(folder_.filePath("share")).removeRecursively());
        window.trigger("save");
        BW_SOON_CONTAINS(window.labels(), "its folder does not exist. Your changes are still here");
        window.trigger("saveAs");
        window.chooseFile(folder_.filePath("rescued.bwp"));
        QTRY_VERIFY(!window.isWindowModified());
        QVERIFY(database::openProject(folder_.filePath("rescued.bwp"))->project.at(6));
    }

    void layoutAdapterAndRecentFilesComeBack() {
        {
            Window window;
            QMimeData dropped;
            dropped.setUrls({QUrl::fromLocalFile(demoFile("dropped.bwp"))});
            window.drop("newButton", dropped);
            window.part<QDockWidget>("catalogPanel")->close();
            window.type("port", "COM7");
            QVERIFY(window.close());
        }
        Window window;
        auto* recent = window.findChild<QMenu*>("recentMenu");
        emit recent->aboutToShow();
        recent->actions().front()->trigger();
        BW_SOON_CONTAINS(window.rowsOf("projectTree"), "Filler");
        QCOMPARE(window.part("port")->property("currentText"), "COM7");
        QVERIFY(!window.findChild<QDockWidget*>("catalogPanel")->isVisible());
        window.trigger("resetLayout");
        QTRY_VERIFY(window.findChild<QDockWidget*>("catalogPanel")->isVisible());
    }

    void aComparisonFollowsTheEditsAndLeadsToThem() {
        Window window;
        window.openProject("demo");
        window.trigger("compareFile");
        window.chooseFile(demoFile("earlier.bwp"));
        BW_SOON_CONTAINS(window.labels(), "The two projects are the same.");
        window.activate("projectTree", "Filler");
        window.type("address", "40");
        window.activate("offer", "8 DI");
        window.showTab("Compared with earlier.bwp");
        BW_SOON_CONTAINS(window.rowsOf("changes"), "Address|8|40");
        window.snap("project-comparison");
        emit window.part("changes")->customContextMenuRequested({});
        window.part<QMenu>()->actions().back()->trigger();
        window.part<QMenu>()->close();
        BW_CONTAINS(QGuiApplication::clipboard()->text(), "Address\t8\t40\n");
        window.activate("changes", "Address");
        QCOMPARE(window.focusWidget()->objectName(), "address");
    }

    void f1ExplainsTheTabAndEveryLinkOfTheManualLeadsSomewhere() {
        Window window;
        window.openProject("demo");
        window.trigger("busParameters");
        window.press(Qt::Key_F1);
        auto* text = window.part<QTextBrowser>("helpText");
        QVERIFY(text->toPlainText().startsWith("Bus parameters"));
        window.choose("chapters", "A first bus");
        window.snap("help");
        QCOMPARE(window.part<QAbstractItemView>("chapters")->model()->rowCount(),
                 QDir(":/docs").entryList({"*.md"}).size());
        for (const QString& page : QDir(":/docs").entryList({"*.md"})) {
            for (const auto& link :
                 QRegularExpression("\\]\\(([^)#]*)#?([^)]*)\\)").globalMatch(readAll(":/docs/" + page))) {
                const QString target = link.captured(1).isEmpty() ? page : link.captured(1);
                QVERIFY2(QFile::exists(":/docs/" + target), qPrintable(page + link.captured()));
                const QString headings = QString(readAll(":/docs/" + target))
                                             .toLower()
                                             .remove(QRegularExpression("[^a-z0-9 #\n-]"))
                                             .replace(' ', '-');
                QVERIFY2(link.captured(2).isEmpty() || headings.contains("#-" + link.captured(2) + '\n'),
                         qPrintable(page + link.captured()));
            }
        }
    }

    // Last, as a language cannot be taken back.
    void everyViewFitsInGerman() {
        Window english;
        english.trigger("settings");
        english.pick("language", "Deutsch");
        english.click("OK");
        qunsetenv("BUSWRIGHT_LANGUAGE");
        core::installLanguage();
        Window window;
        window.snap("de-start");
        window.openDemo();
        BW_SOON_CONTAINS(window.rowsOf("problems"), "Steckplatz 3");
        window.snap("de-demo");
        window.choose("projectTree", "Filler");
        for (const char* view :
             {"editStation", "busParameters", "addressTable", "liveList", "busMonitor", "compareProject", "ioMonitor",
              "otherMasters", "records", "deviceDiagnostics", "fmsMonitor", "report"}) {
            window.trigger(view);
            window.snap(QString("de-") + view);
        }
    }
};

BW_TEST(DesktopTest)

} // namespace bw::test::desktop_test

#include "desktop_test.moc"
