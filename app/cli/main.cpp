#include "app/cli/command.h"

#include <QCoreApplication>

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    QCoreApplication::setOrganizationName("Buswright");
    QCoreApplication::setApplicationName("Buswright");

    bw::cli::CommandSet set;
    addGsdCommands(set);
    addCatalogCommands(set);
    addProjectCommands(set);
    addStationCommands(set);
    addFmsProjectCommands(set);
    addCaptureCommands(set);
    addBusCommands(set);
    addMonitorCommand(set);
    addDpCommands(set);
    addCommissioningCommands(set);
    addRunCommands(set);
    addMasterCommands(set);
    addDpv1Commands(set);
    addFmsCommands(set);
    addFmsWatchCommands(set);
    addFma7Commands(set);
    addFma7CrlCommands(set);
    addSimulateCommand(set);
    return runCommandLine(set, QCoreApplication::arguments().mid(1));
}
