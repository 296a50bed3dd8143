#include "tests/support/testing.h"

#include <QApplication>

int main(int argc, char** argv) {
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    if (bw::test::isWindows() &&
        !qEnvironmentVariableIsSet("QT_QPA_FONTDIR")) { // The offscreen platform knows no fonts there.
        qputenv("QT_QPA_FONTDIR", qgetenv("WINDIR") + "/Fonts");
    }
    qputenv("QT_FORCE_STDERR_LOGGING", "1"); // and not to a debugger, on Windows
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    if (bw::test::isWindows()) {
        QApplication::setFont(QFont(QStringList{"DejaVu Sans", "Segoe UI"}, 9));
    }
    return bw::test::runRegisteredTest(QApplication::arguments());
}
