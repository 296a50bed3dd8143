#include "tests/support/testing.h"

#include <QDir>
#include <QSettings>
#include <QTemporaryDir>

namespace bw::test {
namespace {

bool hasSkipped = false;

auto& registry() {
    static std::map<QString, std::unique_ptr<QObject> (*)()> tests;
    return tests;
}

} // namespace

bool registerTest(const char* file, std::unique_ptr<QObject> (*make)()) {
    return registry().emplace(QFileInfo(file).baseName(), make).second;
}

int runRegisteredTest(QStringList arguments) {
    const auto found = registry().find(arguments.value(1));
    if (found == registry().end()) {
        for (const auto& [name, make] : registry()) {
            qInfo("%s %s", qPrintable(arguments.front()), qPrintable(name));
        }
        return 2;
    }
    // Nothing of the user's is read or written.
    const QTemporaryDir home;
    QCoreApplication::setOrganizationName("Buswright");
    QSettings::setDefaultFormat(QSettings::IniFormat);
    QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, home.path());
    qputenv("BUSWRIGHT_CATALOG", home.filePath("catalog.sqlite").toLocal8Bit());
    qputenv("BUSWRIGHT_LANGUAGE", "en");
    qputenv("XDG_DATA_HOME", home.path().toLocal8Bit());
    arguments.removeAt(1);
    const int failures = QTest::qExec(found->second().get(), arguments);
    if (failures > 0) {
        return 1;
    }
    return hasSkipped ? kSkipped : 0;
}

void noteSkip() {
    hasSkipped = true;
}

bool contains(const QString& text, const QString& part) {
    return !part.isEmpty() && text.contains(part);
}

Bytes bytes(std::string_view hex) {
    return parseHex(hex).value();
}

QString sharedPath(const QString& name) {
    const QDir shared(BUSWRIGHT_SOURCE_DIR "/../shared");
    return shared.exists("gsd") ? QFileInfo(shared.filePath(name)).absoluteFilePath() : QString();
}

QString samplePath(const QString& name) {
    return QFileInfo(BUSWRIGHT_SOURCE_DIR "/tests/samples/" + name).absoluteFilePath();
}

QByteArray readAll(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QString writeAll(const QString& path, const QByteArray& content) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size()) {
        qFatal("cannot write %s", qPrintable(path));
    }
    return path;
}

} // namespace bw::test
