#include "protocol/adapter/native.h"
#include "protocol/adapter/port_driver.h"
#include "protocol/adapter/serial_port.h"
#include "protocol/adapter/tcp_port.h"
#include "protocol/dp/client.h"
#include "tests/support/testing.h"

#include <QDeadlineTimer>
#include <QProcess>
#include <QTemporaryFile>

namespace bw::test::adapter_test {
namespace {

using namespace adapter;
using namespace std::chrono_literals;
using Cause = PortError::Cause;

QString readSome(Port& port, std::size_t count) {
    Bytes all;
    for (int attempt = 0; attempt < 500 && all.size() < count; ++attempt) {
        append(all, port.read(20ms).value());
    }
    return hex(all);
}

/// An adapter that hears itself, hands bytes over three at a time, and has a slave at 8 behind it.
class EchoingPort final : public Port {
public:
    PortResult<Bytes> read(std::chrono::microseconds /*timeout*/) override {
        const auto end = waiting_.begin() + std::min<std::ptrdiff_t>(3, std::ssize(waiting_));
        Bytes piece(waiting_.begin(), end);
        waiting_.erase(waiting_.begin(), end);
        return piece;
    }
    PortResult<void> write(ByteView telegram) override {
        append(waiting_, telegram);
        if (hex(telegram).startsWith("68 05 05 68 88")) {
            append(waiting_, bytes("00 68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 35 D1 16"));
        }
        return {};
    }
    std::chrono::microseconds latency() const override { return {}; }

private:
    Bytes waiting_;
};

} // namespace

class AdapterTest : public QObject {
    Q_OBJECT

private slots:
    void onlyAnExactEchoIsStripped() {
        EchoFilter filter(100_bits);
        const auto after = [&](const char* sent, const char* received) {
            filter.noteSent(bytes(sent), 0_bits);
            return hex(filter.filter(bytes(received), 1_bits));
        };
        QCOMPARE(after("10 08 02 49 53 16", "10 08 02 49 53 16 E5"), "E5");
        QCOMPARE(after("10 08 02 49 53 16", "10 02 08 00 0A 16"), "10 02 08 00 0A 16");
        QCOMPARE(after("DC 02 02", "FE DC 02 02"), "FE");
        QCOMPARE(after("DC 02 02", "DC 02"), "");
        QCOMPARE(hex(filter.filter({}, filter.deadline())), "DC 02");
    }

    void anAdapterWithoutEchoHasNothingHeldBack() {
        EchoFilter filter(100_bits);
        filter.noteSent(bytes("10 08 02 49 53 16"), 0_bits);
        filter.noteSent(bytes("DC 10 02"), 0_bits);
        QCOMPARE(hex(filter.filter(bytes("DC 02 10"), 1_bits)), "DC 02 10");
        filter.noteSent(bytes("E5"), 0_bits);
        QCOMPARE(hex(filter.filter(bytes("68 E5 E5 68"), 1_bits)), "68 E5 E5 68");
    }

    void aDamagedEchoDoesNotFalsifyTheNextDelay() {
        EchoFilter filter(10'000_bits);
        for (BitTime now; const char* echo : {"DC 02 02", "DC 02 FE", "DC 02 02"}) {
            filter.noteSent(bytes("DC 02 02"), now += 1000_bits);
            filter.filter(bytes(echo), now + 40_bits);
        }
        QCOMPARE(filter.takeDelay(), 7_bits);
    }

    void anEchoIsStrippedBehindALateAnswer() {
        EchoFilter filter(100_bits);
        for (const char* sent : {"10 08 02 49 53 16", "10 09 02 49 54 16", "DC 02 02"}) {
            filter.noteSent(bytes(sent), 0_bits);
        }
        QCOMPARE(hex(filter.filter(bytes("10 08 02 49 53 16 10 02 08 00 0A 16 10 09 02 49 54 16 E5 DC 02 02"), 1_bits)),
                 "10 02 08 00 0A 16 E5");
    }

    void aMasterWorksThroughEchoPiecesAndGlitches() {
        auto parameters = fdl::Parameters::defaults(BaudRate::M1_5);
        parameters.highestStation = Address(2);
        parameters.slotTime = 60'000_bits;
        fdl::Master master(Address(2), parameters,
                           fdl::Guest{.neededSlotTime = 15'000'000_bits, .joinTimeout = kNever});
        PortDriver driver(std::make_unique<EchoingPort>(), parameters.rate);
        master.join();
        auto diagnosis = dp::Client(master).slaveDiag(Address(8), 3);
        for (const QDeadlineTimer deadline(1min); !diagnosis.done();) {
            QVERIFY(driver.turn(master, 1ms) && !deadline.hasExpired());
        }
        QCOMPARE(diagnosis.result().value().ident, 0x0A35);
    }

    void aPtyOpensAtEveryRateAndCarriesEveryByte() {
        BW_SKIP_ON_WINDOWS("Windows has no pty");
        auto pty = native::openPty().value();
        Bytes all(256);
        std::ranges::generate(all, [next = 0]() mutable { return next++; });
        for (const BaudRate rate : kBaudRates) {
            const auto port = openSerialPort(pty.name, rate);
            QVERIFY2(port, nameOf(rate).data());
            QVERIFY((*port)->write(all) && pty.port->write(all));
            QCOMPARE(readSome(*pty.port, all.size()), hex(all));
            QCOMPARE(readSome(**port, all.size()), hex(all));
        }
    }

    void flowControlThatWasLeftOnIsSwitchedOff() {
        BW_SKIP_ON_WINDOWS("Windows has no pty");
        auto pty = native::openPty().value();
        QCOMPARE(QProcess::execute("stty", {"-F", pty.name, "ixon", "ixoff", "crtscts"}), 0);
        const auto port = openSerialPort(pty.name, BaudRate::K19_2).value();
        QVERIFY(pty.port->write(bytes("13 11")));
        QCOMPARE(readSome(*port, 2), "13 11");
    }

    void whyAPortDoesNotOpenIsTold() {
        QTemporaryFile file;
        QVERIFY(file.open());
        const auto causeFor = [](const QString& name) { return openSerialPort(name, BaudRate::K19_2).error().cause; };
        QCOMPARE(causeFor(file.fileName() + "-absent"), Cause::Missing);
        QCOMPARE(causeFor(file.fileName()), Cause::NotSerial);
        BW_SKIP_ON_WINDOWS("Windows has no pty to be busy");
        const auto pty = native::openPty().value();
        const auto first = openSerialPort(pty.name, BaudRate::K19_2);
        const Cause second = causeFor(pty.name);
        QVERIFY(second == Cause::Locked || second == Cause::Busy); // the latter where we may not write a lock file
    }

    void anUnpluggedPortIsNoticed() {
        BW_SKIP_ON_WINDOWS("Windows has no pty");
        auto pty = native::openPty().value();
        const auto port = openSerialPort(pty.name, BaudRate::K19_2).value();
        QVERIFY(port->read(1ms));
        pty.port.reset();
        QTRY_VERIFY(!port->read(1ms));
        QCOMPARE(port->write(bytes("E5")).error().cause, Cause::Lost);
    }

    void tcpCarriesBytesAndNoticesTheServerGoing() {
        auto server = serveTcp(0).value();
        QCOMPARE(serveTcp(server.number).error().cause, Cause::Busy);
        const auto client = connectTcp("127.0.0.1", server.number, BaudRate::M1_5).value();
        QVERIFY(client->write(bytes("DC 01 01")));
        QCOMPARE(readSome(*server.port, 3), "DC 01 01");
        QVERIFY(server.port->write(bytes("E5")));
        QCOMPARE(readSome(*client, 1), "E5");
        server.port.reset();
        QTRY_VERIFY(!client->read(1ms));
        QCOMPARE(connectTcp("127.0.0.1", server.number, BaudRate::M1_5).error().cause, Cause::Unreachable);
    }

    void theSlotTimeIsWhatOthersFoundStable() {
        QCOMPARE(slotTimeFor(kLowLatency, BaudRate::K19_2).bits, 576);
        QCOMPARE(slotTimeFor(kLowLatency, BaudRate::K93_75).bits, 750);
        QCOMPARE(slotTimeFor(kLowLatency, BaudRate::K500).bits, 4000);
    }
};

BW_TEST(AdapterTest)

} // namespace bw::test::adapter_test

#include "adapter_test.moc"
