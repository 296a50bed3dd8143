#include "app/interrupts.h"
#include "core/base/language.h"
#include "core/base/text.h"
#include "core/session/session.h"
#include "ui/shell/main_window.h"
#include "ui/shell/settings.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QScreen>
#include <QTimer>

#include <cstdlib>

namespace {

QtMessageHandler usualHandler = nullptr;

/// When the display is lost, Qt says so and ends the program at once, without destructors.
void leaveBusBeforeTheEnd(QtMsgType type, const QMessageLogContext& context, const QString& message) {
    usualHandler(type, context, message);
    if (type == QtFatalMsg || message.contains("connection broke") ||
        message.contains("connection experienced a fatal")) {
        bw::core::Session::closeAll();
    }
}

} // namespace

int main(int argc, char** argv) {
    using bw::core::tr;

    bw::prepareStandardStreams();
    usualHandler = qInstallMessageHandler(leaveBusBeforeTheEnd);
    std::atexit([] { bw::core::Session::closeAll(); });

    const QApplication application(argc, argv);
    QApplication::setOrganizationName("Buswright");
    QApplication::setApplicationName("Buswright");
    QApplication::setApplicationVersion(BUSWRIGHT_VERSION);
    QApplication::setDesktopFileName("org.buswright.Buswright");
    bw::core::installLanguage();
    bw::ui::applyTheme(bw::ui::Settings::load().theme);

    QCommandLineParser parser;
    parser.setApplicationDescription(tr("Configures and diagnoses PROFIBUS."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addOption({"demo", tr("Open the demo, online on its simulated bus.")});
    parser.addPositionalArgument("files", tr("A project, GSD files or captures to open."), "[files...]");
    parser.process(application);

    bw::ui::MainWindow window;
    const QSize room = window.screen()->availableSize();
    if (window.width() >= room.width() || window.height() >= room.height()) {
        window.setWindowState(Qt::WindowMaximized);
    }
    window.show();
    if (!parser.positionalArguments().isEmpty()) {
        window.openFiles(parser.positionalArguments());
    } else if (parser.isSet("demo")) {
        window.openDemo();
    }
    window.offerRecovery();

    // Ending through the event loop lets the window leave the bus in order.
    bw::catchInterrupts();
    bw::catchSuspension();
    // When Windows logs off, this is the last that the program is told.
    QObject::connect(&application, &QApplication::aboutToQuit, [] { bw::core::Session::closeAll(); });
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&window] {
        if (bw::interrupted()) {
            window.keepUnsavedWork();
            QApplication::exit();
        } else if (bw::suspensionAsked()) {
            bw::core::Session::closeAll();
            bw::suspend();
        }
    });
    watch.start(std::chrono::milliseconds(200));
    return QApplication::exec();
}
