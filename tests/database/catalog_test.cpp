#include "database/catalog.h"
#include "tests/support/projects.h"

#include <QDir>
#include <QTemporaryDir>

namespace bw::test::catalog_test {
namespace {

using namespace database;

/// Five files of three devices, a bitmap, and what else lies in a vendor's folder.
struct Filled {
    Filled() {
        const QByteArray rio = demoGsd("BWRIO8.gsd")->content;
        QDir(folder.path()).mkpath("vendor/old");
        const auto put = [&](const char* name, const QByteArray& content) {
            writeAll(folder.filePath("vendor/") + name, content);
        };
        put("old/rio.gse", rio);
        put("rio2.gsg",
            QByteArray(rio).replace("\nRevision = \"1.0", "\nRevision = \"Stand 10.0").replace("remote I/O", "E/A"));
        put("rio2.GSE", QByteArray(rio).replace("\nRevision = \"1.0", "\nRevision = \"V10.0"));
        put("valves.txt", demoGsd("BWVT16.gsd")->content + "Bitmap_Device=\"VT\"\nEndModule\n");
        put("vt.DIB", "BM picture");
        put("drive.gsd", demoGsd("BWVD400.gsd")->content);
        put("readme.txt", "Thank you");
        put("wrong.gsd", "<?xml?><ISO15745Profile>GSDML");
        first = catalog.add({folder.filePath("vendor")}).value();
    }

    /// "rio2.GSE+2": the preferred file of each device, and how many others it has.
    QString found(const QString& words) const {
        QStringList names;
        for (const auto devices = catalog.search(words); const CatalogDevice& device : devices.value()) {
            names << core::compose("%1+%2", device.preferred().name, device.files.size() - 1);
        }
        return names.join(' ');
    }

    QTemporaryDir folder;
    Catalog catalog{folder.filePath("data/catalog.sqlite")};
    CatalogImport first;
};

} // namespace

class CatalogTest : public QObject {
    Q_OBJECT

private slots:
    void aFolderIsImportedOnceAndGrouped() {
        const Filled filled;
        QCOMPARE(filled.first.summary(), "5 files added, 1 skipped");
        BW_CONTAINS(textOf(filled.first.skipped), "GSDML");
        QCOMPARE(filled.found(""), "drive.gsd+0 rio2.GSE+2 valves.txt+0");
        QCOMPARE(filled.catalog.add({filled.folder.filePath("vendor/old")})->summary(),
                 "0 files added, 1 already there");

        const auto devices = filled.catalog.search().value();
        QCOMPARE(devices[1].files[1].language() + devices[1].files[2].name, "Englishrio2.gsg");
        QCOMPARE(devices[1].preferred().family, (QStringList{"I/O", "Modular"}));
        QCOMPARE(devices[2].preferred().errors, 1);
    }

    void aDeviceIsFoundByAnyOfItsWords() {
        const Filled filled;
        for (const char* words : {"vd-400", "VD-400-DP", "0xb702", "B702", "torque", "buswright speed"}) {
            QCOMPARE(filled.found(words), "drive.gsd+0");
        }
        QCOMPARE(filled.found("e/a"), "rio2.gsg+0");
        QCOMPARE(filled.found("4AI"), "rio2.GSE+2");
        for (const char* words : {"%", "_", "' OR 1 --", "torque valves"}) {
            QCOMPARE(filled.found(words), "");
        }
    }

    void aFileOutlivesItsOriginalAndCanBeRemoved() {
        const Filled filled;
        const QByteArray original = readAll(filled.folder.filePath("vendor/valves.txt"));
        QVERIFY(QDir(filled.folder.filePath("vendor")).removeRecursively());
        const std::int64_t id = filled.catalog.search("valve")->front().preferred().id;
        QCOMPARE(filled.catalog.load(id).value()->content, original);
        QCOMPARE(filled.catalog.load(id).value()->bitmap, "BM picture");
        QVERIFY(!filled.catalog.remove({id, 999}));
        QVERIFY(filled.catalog.remove({id}));
        QCOMPARE(filled.found("valve"), "");
    }

    void anImportReportsProgressAndCanBeStopped() {
        const Filled filled;
        std::stop_source stop;
        const Catalog other(filled.folder.filePath("other.sqlite"));
        const auto stopAtTwo = [&](int done, int total) {
            if (done == 2 && total == 6) {
                stop.request_stop();
            }
        };
        QCOMPARE(other.add({filled.folder.filePath("vendor")}, {stop.get_token(), stopAtTwo})->added, 2);
        QCOMPARE(other.search()->size(), 2U);
    }

    void theNewestOfAVendorsFilesIsPreferred() {
        BW_NEEDS_SHARED();
        const QTemporaryDir folder;
        const Catalog catalog(folder.filePath("c"));
        QStringList files;
        for (const QFileInfo& file : QDir(sharedPath("gsd/files")).entryInfoList({"*80e0*", "*806a*"})) {
            files << file.filePath();
        }
        BW_SUCCEEDS(catalog.add(files));
        QCOMPARE(catalog.search("0x80e0")->front().preferred().name,
                 "si0280e0.gse"); // the newer si03 is only there in German
        QCOMPARE(catalog.search("0x806a")->front().preferred().name, "si04806a.gse");
    }

    void aCatalogOfFormat1Opens() {
        const QTemporaryDir folder;
        const Catalog catalog(writeAll(folder.filePath("c"), readAll(samplePath("catalog-1.sqlite"))));
        const auto devices = catalog.search("out");
        BW_SUCCEEDS(devices);
        QCOMPARE(catalog.load(devices->at(0).preferred().id).value()->content, readAll(samplePath("sample.gsd")));
    }

    void anotherFileIsLeftAlone() {
        const QTemporaryDir folder;
        for (const QByteArray& content : {readAll(samplePath("format-1.bwp")), QByteArray("some text").repeated(100)}) {
            const QString path = writeAll(folder.filePath("c"), content);
            QVERIFY(!Catalog(path).add({samplePath("sample.gsd")}));
            QCOMPARE(readAll(path), content);
        }
    }
};

BW_TEST(CatalogTest)

} // namespace bw::test::catalog_test

#include "catalog_test.moc"
