// The 50 transitions of a management connection (FMA7, 4.4.5.2), each in a row that has its number.
//
// 6, 17, 25 and 40 have no row. They are for a primitive of LLI that is unknown or faulty, and an LliPrimitive cannot
// be.

#include "protocol/base/overloaded.h"
#include "protocol/fma7/context_machine.h"
#include "tests/support/testing.h"

namespace bw::test::fma7_context_test {
namespace {

using namespace fma7;
using Transfer = ContextMachine::Transfer;
using Kind = Transfer::Kind;
using State = ContextMachine::State;

/// It has every service but Ident in both roles, and PDUs of 20 octets.
lli::Entry ourEntry() {
    const lli::Services services = lli::kManagementServices & ~bitOf(Service::Ident);
    return {.user = lli::User::Fma7, .pduSend = 20, .pduReceive = 20, .client = services, .server = services};
}

Pdu pduNamed(const QString& name) {
    const Context fitting = Context::of(ourEntry());
    const std::map<QString, Pdu> pdus{
        {"initiate", InitiateRequest{fitting}},
        {"initiate-sending-more", InitiateRequest{{21, 20, fitting.requester, fitting.responder}}},
        {"initiate-receiving-less", InitiateRequest{{20, 19, fitting.requester, fitting.responder}}},
        {"initiate-asking-more", InitiateRequest{{20, 20, lli::kManagementServices, fitting.responder}}},
        {"initiate-serving-less", InitiateRequest{{20, 20, fitting.requester, 0}}},
        {"accept", InitiateResponse{}},
        {"deny", InitiateError{InitiateError::Denied}},
        {"read", Request{Service::ReadValue, 6}},
        {"ident", Request{Service::Ident}},
        {"load-20", Request{Service::Load, 0, Bytes(16)}},
        {"load-21", Request{Service::Load, 0, Bytes(17)}},
        {"value", Response{Service::ReadValue, Answer{Bytes(2)}}},
        {"value-21", Response{Service::ReadValue, Answer{Bytes(17)}}},
        {"error", Response{Service::ReadValue, refuse(Fault::NonExistent)}},
        {"loaded", Response{Service::Load}},
    };
    return pdus.at(name);
}

const QStringList& kindNames() {
    static const QStringList names{"ASS", "ASS+", "ASS-", "DTC", "DTC.res", "DTA"};
    return names;
}

/// "user:read" is from the user, and "DTC:read" from LLI.
ContextMachine::Step apply(ContextMachine& machine, const QString& event) {
    const QString source = event.section(':', 0, 0);
    const QString name = event.section(':', 1);
    if (event == "ABT") {
        return machine.fromLli(lli::Abort{lli::Abort::Layer::Lli, 11});
    }
    if (source == "user") {
        return name == "abort" ? machine.fromUser(lli::Abort{.reason = 5}) : machine.fromUser(pduNamed(name));
    }
    const auto kind = static_cast<Kind>(kindNames().indexOf(source));
    return machine.fromLli(Transfer{kind, name == "garbage" ? Bytes{0x92, 0x00} : encode(pduNamed(name))});
}

QString textOf(const lli::Abort& abort) {
    return abort.layer == lli::Abort::Layer::Fms
               ? core::compose("RC%1", abort.reason + 1)
               : core::compose(abort.layer == lli::Abort::Layer::User ? "user's %1" : "LLI's %1", abort.reason);
}

QString textOf(const Pdu& pdu) {
    return std::visit(Overloaded{
                          [](const Request&) { return QString("request"); },
                          [](const Response& response) { return QString(response.result ? "result" : "error"); },
                          [](const InitiateRequest&) { return QString("initiate"); },
                          [](InitiateResponse) { return QString("accept"); },
                          [](const InitiateError& error) { return core::compose("refuse %1", error.code); },
                      },
                      pdu);
}

QString textOf(const Transfer& transfer) {
    return kindNames().at(static_cast<int>(transfer.kind)) + ' ' + textOf(decodePdu(transfer.pdu).value());
}

QString textOf(const auto& primitive) {
    return primitive ? std::visit([](const auto& either) { return textOf(either); }, *primitive) : QString();
}

} // namespace

class Fma7ContextTest : public QObject {
    Q_OBJECT

private slots:
    void transition_data() {
        QTest::addColumn<int>("number");
        QTest::addColumn<QString>("events");
        QTest::addColumn<QString>("expected"); // to LLI | to the user | the next state
        const auto row = [](int number, const QString& events, const char* expected) {
            QTest::addRow("%d, by %s", number, qPrintable(events.section(' ', -1))) << number << events << expected;
        };
        const QString calling = "user:initiate ";
        const QString called = "ASS:initiate ";
        const QString open = calling + "ASS+:accept ";
        row(1, "user:initiate", "ASS initiate||calling");
        row(2, "invalid user:initiate", "|RC1|closed");
        row(3, "user:abort", "||closed");
        row(4, "user:read", "|RC2|closed");
        row(5, "ABT", "||closed");
        row(7, "DTC:read", "RC4||closed");
        row(8, "ASS:garbage", "RC3||closed");
        row(8, "ASS:read", "RC3||closed");
        row(9, "ASS:initiate", "|initiate|called");
        row(10, "invalid ASS:initiate", "RC1||closed");
        row(11, "ASS:initiate-sending-more", "ASS- refuse 1||closed");
        row(11, "ASS:initiate-receiving-less", "ASS- refuse 1||closed");
        row(12, "ASS:initiate-asking-more", "ASS- refuse 2||closed");
        row(12, "ASS:initiate-serving-less", "ASS- refuse 2||closed");
        row(13, calling + "ASS+:accept", "|accept|open");
        row(14, calling + "ASS-:deny", "|refuse 3|closed");
        row(15, calling + "ABT", "|LLI's 11|closed");
        row(16, calling + "user:abort", "user's 5||closed");
        row(18, calling + "DTC.res:value", "RC4|RC4|closed");
        row(19, calling + "ASS+:garbage", "RC3|RC3|closed");
        row(19, calling + "ASS+:deny", "RC3|RC3|closed");
        row(20, calling + "user:read", "RC2|RC2|closed");
        row(21, called + "user:accept", "ASS+ accept||open");
        row(22, called + "user:deny", "ASS- refuse 3||closed");
        row(23, called + "user:abort", "user's 5||closed");
        row(24, called + "ABT", "|LLI's 11|closed");
        row(26, called + "DTC:read", "RC4|RC4|closed");
        row(27, called + "user:initiate", "RC2|RC2|closed");
        row(28, open + "user:load-20", "DTC request||open");
        row(28, open + "user:read DTC.res:value user:read", "DTC request||open");
        row(29, open + "user:read user:read", "RC9|RC9|closed");
        row(30, open + "user:load-21", "RC6|RC6|closed");
        row(31, open + "user:ident", "RC7|RC7|closed");
        row(32, open + "user:abort", "user's 5||closed");
        row(33, open + "user:accept", "RC2|RC2|closed");
        row(34, open + "DTC:load-20", "|request|open");
        row(34, open + "DTC:read user:value DTC:read", "|request|open");
        row(35, open + "DTC:load-21", "RC6|RC6|closed");
        row(36, open + "DTC:read DTC:read", "RC9|RC9|closed");
        row(37, open + "DTC:ident", "RC7|RC7|closed");
        row(38, open + "ABT", "|LLI's 11|closed");
        row(39, open + "ASS:initiate", "RC10|RC10|closed");
        row(41, open + "DTA:read", "RC4|RC4|closed");
        row(41, open + "ASS+:accept", "RC4|RC4|closed");
        row(42, open + "DTC:garbage", "RC3|RC3|closed");
        row(42, open + "DTC.res:read", "RC3|RC3|closed");
        row(43, open + "DTC:read user:value", "DTC.res result||open");
        row(43, open + "DTC:read user:error", "DTC.res error||open");
        row(44, open + "user:value", "RC8|RC8|closed");
        row(45, open + "DTC:read user:loaded", "RC11|RC11|closed");
        row(46, open + "DTC:read user:value-21", "RC6|RC6|closed");
        row(47, open + "user:read DTC.res:value", "|result|open");
        row(47, open + "user:read DTC.res:error", "|error|open");
        row(48, open + "user:read DTC.res:value-21", "RC6|RC6|closed");
        row(49, open + "DTC.res:value", "RC8|RC8|closed");
        row(50, open + "user:read DTC.res:loaded", "RC11|RC11|closed");
    }
    void transition() {
        QFETCH(int, number);
        QFETCH(QString, events);
        QFETCH(QString, expected);
        QStringList script = events.split(' ');
        lli::Entry entry = ourEntry();
        entry.user = script.removeOne("invalid") ? lli::User::Fms : entry.user;
        ContextMachine machine(entry);
        ContextMachine::Step last;
        for (const QString& event : script) {
            last = apply(machine, event);
        }
        const QStringList states{"closed", "calling", "called", "open"};
        QCOMPARE(last.transition, number);
        QCOMPARE(textOf(last.down) + '|' + textOf(last.up) + '|' + states.at(static_cast<int>(machine.state())),
                 expected);
    }

    void closingForgetsWhatWasOutstanding() {
        ContextMachine machine(ourEntry());
        for (const char* event :
             {"user:initiate", "ASS+:accept", "user:read", "DTC:read", "ABT", "ASS:initiate", "user:accept"}) {
            apply(machine, event);
        }
        QCOMPARE(machine.state(), State::Established);
        QCOMPARE(apply(machine, "user:read").transition, 28);
        QCOMPARE(apply(machine, "DTC:read").transition, 34);
    }
};

BW_TEST(Fma7ContextTest)

} // namespace bw::test::fma7_context_test

#include "fma7_context_test.moc"
