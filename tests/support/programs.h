#pragma once

#include "core/base/json.h"
#include "tests/support/testing.h"

#include <QProcess>

namespace bw::test {

/// A finished run of buswright-cli.
struct Run {
    int code = -1;
    QString out;
    QString err;

    /// Discarded unless the output is exactly one JSON document.
    core::Json json() const { return core::Json::parse(out.toStdString(), nullptr, false); }
    /// The JSON at a pointer such as "/slaves/0/set_prm", as text.
    QString at(const char* pointer) const;
};

void startCli(QProcess& process, const QStringList& arguments);
Run finishCli(QProcess& process);
Run cli(const QStringList& arguments);

/// "buswright-cli simulate", running until it is destroyed. On Windows, TCP takes the place of "--pty".
class Simulator {
public:
    explicit Simulator(const QStringList& arguments);
    Simulator(const Simulator&) = delete;
    Simulator& operator=(const Simulator&) = delete;
    ~Simulator() { stop(); }

    const QString& port() const { return port_; }
    /// Returns when it has been obeyed.
    void command(const QByteArray& line);
    Run stop();

private:
    QProcess process_;
    QString port_;
};

} // namespace bw::test
