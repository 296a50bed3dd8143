#include "core/formats/project_text.h"
#include "tests/support/fms_rig.h"
#include "tests/support/programs.h"
#include "tests/support/window.h"

#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QTemporaryDir>

namespace bw::test::management_test {
namespace {

void manage(Window& window, const QString& station) {
    window.trigger("management");
    window.pick("managedStation", station);
}

} // namespace

class ManagementTest : public QObject {
    Q_OBJECT

private slots:
    void aStationIsShownAndAVariableIsSet() {
        Window window;
        window.openDemo();
        manage(window, "Line terminal");
        BW_SOON_CONTAINS(window.labels(), "It has the project's CRL.");
        BW_CONTAINS(window.rowsOf("storedCrl"), "1|open|MMAC O|fma7|1|all (now 0)|");
        window.showTab("Identity");
        BW_CONTAINS(window.rowsOf("identities"), "FMA7|Buswright|");
        BW_CONTAINS(window.rowsOf("characteristics"), "|513");
        window.snap("management-identity");
        window.showTab("Active SAPs");
        BW_CONTAINS(window.rowsOf("activeSaps"), "|CREF 1");
        window.snap("management-saps");

        window.showTab("Variables");
        window.choose("variables", "LAS");
        QVERIFY(!window.part<QLineEdit>("variableValue")->isEnabled());
        window.choose("variables", "max_retry_limit");
        window.type("variableValue", "5");
        window.click("setVariable");
        BW_SOON_CONTAINS(window.labels(), "max_retry_limit is now 5.");
        BW_SOON_CONTAINS(window.rowsOf("variables"), "|yes|1|5");
        window.snap("management-variables");
    }

    void aCrlGoesDownBackAndUp() {
        Window window;
        window.openDemo();
        window.choose("projectTree", "30  Checkweigher");
        window.trigger("editStation");
        window.type("crl.rcc", "4");
        manage(window, "Checkweigher");
        BW_SOON_CONTAINS(window.rowsOf("crlDifferences"), "CREF 2: RCC is 2 in the station, and 4 in the project.");
        window.snap("management");
        window.click("downloadCrl");
        window.part("crlChanges");
        BW_CONTAINS(window.rowsOf("crlChanges"), "CREF 2: RCC changes from 2 to 4.");
        window.snap("management-download");
        window.click("Download");
        BW_SOON_CONTAINS(window.labels(), "Loaded, read back, and found the same.");
        BW_SOON_CONTAINS(window.labels(), "It has the project's CRL.");

        window.click("restoreCrl");
        window.click("Download");
        BW_SOON_CONTAINS(window.labels(), "The old list is back.");
        window.click("uploadCrl");
        BW_SOON_CONTAINS(window.labels(), "It has the project's CRL.");
        window.trigger("undo");
        BW_SOON_CONTAINS(window.rowsOf("crlDifferences"), "4 in the project");
    }

    void ourOwnAdapterIsReset() {
        Window window;
        window.openDemo();
        manage(window, "Our own adapter");
        window.click("resetStation");
        BW_SOON_CONTAINS(window.labels(), "Our own station has been reset.");
        BW_SOON_CONTAINS(window.rowsOf("identities"), "RS-485 adapter");
        window.snap("management-own");
    }

    void onARealPortTheOldListIsKeptInAFile() {
        const QTemporaryDir folder;
        QVERIFY(writeProjectText(fmsPair("MSAC"), folder.filePath("plant.json")).has_value());
        QVERIFY(writeProjectText(edited(fmsPair("MSAC"), "2.rcc=2"), folder.filePath("next.json")).has_value());
        const Simulator simulator({folder.filePath("plant.json"), "--tcp", "0", "--slaves-only"});
        Window window;
        window.openProject(folder.filePath("next.json"));
        BW_SOON_CONTAINS(window.rowsOf("projectTree"), "FMS master");
        window.part<QComboBox>("port")->setEditText(simulator.port());
        window.trigger("connect");
        manage(window, "FMS slave");
        window.click("downloadCrl");
        window.click("Download");
        BW_SOON_CONTAINS(window.labels(), "The old list is kept in ");
        BW_CONTAINS(window.labels(), "may not work with real devices yet");
        window.snap("management-real");
    }
};

BW_TEST(ManagementTest)

} // namespace bw::test::management_test

#include "management_test.moc"
