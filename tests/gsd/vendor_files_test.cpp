#include "core/devices/gsd_check.h"
#include "gsd/parameter_bytes.h"
#include "protocol/dp/identifiers.h"
#include "tests/support/projects.h"

#include <QCryptographicHash>

namespace bw::test::vendor_files_test {
namespace {

QString digestOf(const gsd::Device& device) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (const gsd::Module& module : device.modules) {
        const auto lengths = dp::decodeConfiguration(module.cfg);
        hash.addData(core::compose("%1|%2|%3|%4\n", module.cfg, lengths.inputBytes, lengths.outputBytes,
                                   gsd::buildBytes(device, module, gsd::Part::Plain))
                         .toUtf8());
    }
    return hash.result().toHex().left(16);
}

} // namespace

class VendorFilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyFileGivesItsExpectedValues() {
        BW_NEEDS_SHARED();
        const QStringList rows =
            QString(readAll(sharedPath("gsd/expected.tsv"))).split('\n', Qt::SkipEmptyParts).mid(1);
        QVERIFY(!rows.isEmpty());
        QStringList wrong;
        for (const QString& row : rows) {
            const QString name = row.section('\t', 0, 0);
            const auto file = core::loadGsd(sharedPath("gsd/files/" + name));
            BW_SUCCEEDS(file);
            const gsd::Device& device = (*file)->device;
            const QString actual =
                core::compose("%1\t%2\t%3\t%4\t%5", name, core::identText(device.ident()), device.modules.size(),
                              gsd::buildDeviceBytes(device), digestOf(device));
            if (actual != row) {
                wrong << actual << row;
            }
        }
        QVERIFY2(wrong.isEmpty(), qPrintable(wrong.join('\n')));
    }

    void onlyFilesThatCannotBeConfiguredHaveErrors() {
        BW_NEEDS_SHARED();
        QStringList errors;
        for (const auto& file :
             core::checkGsdFiles(core::gsdFilesIn({sharedPath("gsd/files")}).value(), gsd::Notes::Folded)) {
            for (const core::Finding& finding : file.findings) {
                if (finding.severity == core::Severity::Error) {
                    errors << file.path.section('/', -1) + ' ' + finding.rule.name();
                }
            }
        }
        errors.removeDuplicates();
        QCOMPARE(errors.join(", "), "SIEM8FFF.GSD no-module");
    }
};

BW_TEST(VendorFilesTest)

} // namespace bw::test::vendor_files_test

#include "vendor_files_test.moc"
