#include "app/interrupts.h"
#include "ui/shell/main_window.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTimer>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("Buswright");
    QApplication::setApplicationName("Buswright");
    QApplication::setApplicationVersion(BUSWRIGHT_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription(QApplication::translate("main", "Configures and diagnoses PROFIBUS."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addOption({"demo", QApplication::translate("main", "Open the demo, online on its simulated bus.")});
    parser.addPositionalArgument("file", QApplication::translate("main", "A project or a GSD file to open."), "[file]");
    parser.process(application);

    bw::ui::MainWindow window;
    window.show();
    if (!parser.positionalArguments().isEmpty()) {
        window.openFile(parser.positionalArguments().front());
    } else if (parser.isSet("demo")) {
        window.openDemo();
    }

    // Ending through the event loop lets the window leave the bus in order.
    bw::catchInterrupts();
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [] {
        if (bw::interrupted()) {
            QApplication::exit();
        }
    });
    watch.start(std::chrono::milliseconds(200));
    return QApplication::exec();
}
