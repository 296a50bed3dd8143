#include "tests/support/projects.h"
#include "tests/support/window.h"

#include <QBuffer>
#include <QMimeData>
#include <QPainter>
#include <QTemporaryDir>

namespace bw::test::catalog_panel_test {
namespace {

QByteArray picture() {
    QImage image(70, 40, QImage::Format_RGB32);
    image.fill(Qt::darkCyan);
    QPainter(&image).fillRect(6, 6, 20, 28, Qt::lightGray);
    QBuffer buffer;
    image.save(&buffer, "bmp");
    return buffer.data();
}

} // namespace

class CatalogPanelTest : public QObject {
    Q_OBJECT

    QTemporaryDir vendor_;

private slots:
    void aDeviceIsImportedFoundAndDraggedOntoTheBus() {
        const QByteArray valves = demoGsd("BWVT16.gsd")->content + "Bitmap_Device=\"VT16\"\n";
        writeAll(vendor_.filePath("vt16.gse"), valves);
        writeAll(vendor_.filePath("vt16.gsg"), QByteArray(valves).replace("16 valves", "16 Ventile"));
        writeAll(vendor_.filePath("VT16.BMP"), picture());
        writeAll(vendor_.filePath("rio2.gsd"),
                 QByteArray(demoGsd("BWRIO8.gsd")->content).replace("\"8 DI 24 V\" 0x10\n1", "\"4 DI\" 0x10\n9"));
        Window window;
        window.click("newButton");
        window.click("Import folder…");
        window.chooseFile(vendor_.path());
        BW_SOON_CONTAINS(window.labels(), "2 devices; 3 files added");
        window.type("catalogSearch", "valve term");
        QTRY_COMPARE(window.rowsOf("catalogTree"),
                     "VT-16 valve terminal\n1.0, English, vt16.gse\n1.0, German, vt16.gsg");

        window.choose("catalogTree", "VT-16");
        const auto* tree = window.part<QAbstractItemView>("catalogTree");
        QCOMPARE(tree->currentIndex().data(Qt::DecorationRole).value<QIcon>().availableSizes().value(0), QSize(70, 40));
        const std::unique_ptr<QMimeData> dragged(tree->model()->mimeData({tree->currentIndex()}));
        window.drop("diagram", *dragged);
        BW_SOON_CONTAINS(window.rowsOf("projectTree"), "3  VT-16 valve terminal\n0  16 valves");
        window.activate("catalogTree", "German");
        BW_SOON_CONTAINS(window.rowsOf("projectTree"), "4  VT-16 valve terminal\n0  16 Ventile");
        window.snap("catalog");
    }

    void aStationIsUpdatedAfterSeeingWhatDoesNotFit() {
        Window window;
        window.openProject("demo");
        window.activate("diagram", "Labeller");
        window.choose("catalogTree", "RIO-8");
        window.trigger("catalogUpdate");
        BW_SOON_CONTAINS(window.labels(), "slot 1: the new file has no module \"8 DI 24 V\"");
        window.snap("update");
        window.click("Update");
        QCOMPARE(window.rowsOf("modules"), "|The device itself||\n1|8 DO 24 V 0.5 A||Q 20");
        BW_CONTAINS(window.rowsOf("offer"), "4 DI");
        window.trigger("undo");
        BW_CONTAINS(window.rowsOf("modules"), "1|8 DI 24 V|I 40|");
    }

    void aDeviceIsRemovedAfterAQuestion() {
        Window window;
        window.click("newButton");
        window.choose("catalogTree", "Valves");
        window.trigger("catalogRemove");
        BW_CONTAINS(window.labels(), "Remove \"Valves\" (2 files)");
        window.click("Remove");
        QTRY_COMPARE(window.rowsOf("catalogTree"), "I/O\nBuswright Demo\nRIO-8 remote I/O");
    }
};

BW_TEST(CatalogPanelTest)

} // namespace bw::test::catalog_panel_test

#include "catalog_panel_test.moc"
