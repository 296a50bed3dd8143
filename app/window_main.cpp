#include "app/interrupts.h"
#include "core/base/language.h"
#include "core/base/text.h"
#include "ui/shell/main_window.h"
#include "ui/shell/settings.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTimer>

int main(int argc, char** argv) {
    using bw::core::tr;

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
    window.show();
    if (!parser.positionalArguments().isEmpty()) {
        window.openFiles(parser.positionalArguments());
    } else if (parser.isSet("demo")) {
        window.openDemo();
    }
    window.offerRecovery();

    // Ending through the event loop lets the window leave the bus in order.
    bw::catchInterrupts();
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&window] {
        if (bw::interrupted()) {
            window.keepUnsavedWork();
            QApplication::exit();
        }
    });
    watch.start(std::chrono::milliseconds(200));
    return QApplication::exec();
}
