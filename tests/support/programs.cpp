#include "tests/support/programs.h"

namespace bw::test {
namespace {

constexpr int kPatienceMs = 120'000;

} // namespace

QString Run::at(const char* pointer) const {
    const core::Json document = json();
    const core::Json::json_pointer path(pointer);
    if (!document.contains(path)) {
        return "missing in: " + out + err;
    }
    return core::toText(document[path].is_string() ? document[path].get<std::string>() : document[path].dump());
}

void startCli(QProcess& process, const QStringList& arguments) {
    process.start(QCoreApplication::applicationDirPath() + "/buswright-cli", arguments);
}

Run finishCli(QProcess& process) {
    process.waitForFinished(kPatienceMs);
    const bool ended = process.state() == QProcess::NotRunning && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

Run cli(const QStringList& arguments) {
    QProcess process;
    startCli(process, arguments);
    return finishCli(process);
}

Simulator::Simulator(const QStringList& arguments) {
    QStringList words = QStringList{"simulate"} + arguments;
    if (isWindows() && words.removeOne("--pty")) {
        words << "--tcp" << "0";
    }
    startCli(process_, words);
    while (!process_.canReadLine() && process_.waitForReadyRead(kPatienceMs)) {
    }
    port_ = process_.readLine().trimmed();
}

void Simulator::command(const QByteArray& line) {
    // Commands are taken in order, and only a wrong one is answered.
    process_.write(line + "\nare you there\n");
    process_.setReadChannel(QProcess::StandardError);
    for (QByteArray answer; !answer.contains("are you there") && process_.waitForReadyRead(kPatienceMs);) {
        answer += process_.readAll();
    }
}

Run Simulator::stop() {
    process_.terminate();
    return finishCli(process_);
}

} // namespace bw::test
