// The machines that read a CRL (FMA7, 4.5.1.4) and load it (4.5.1.5). A row's name is the numbers of the transitions
// that its last service has to take.
//
// 18 of the loader has no row. It is for a load that starts during a read, and our reads end within their call.

#include "protocol/fma7/crl_manager.h"
#include "tests/support/testing.h"

namespace bw::test::fma7_crl_test {
namespace {

using namespace fma7;
using core::compose;

lli::Entry entryAt(int cref) {
    return {.cref = cref, .localSap = cref + 10, .remoteAddress = 9};
}

/// A master with the management connection, and CREF 2.
struct Device : CrlManager::Host {
    Device() { manager.preset({.entries = {lli::managementEntry(true), entryAt(2)}}); }

    void disable() override { running = "none"; }
    void enable(const lli::Crl& crl) override {
        running.clear();
        for (const lli::Entry& entry : crl.entries) {
            running += compose("%1@%2 ", entry.cref, entry.localSap);
        }
        running = running.trimmed();
    }
    bool isManagementOpen() const override { return isManaged; }
    Dynamic dynamicOf(const lli::Entry& entry) const override { return Dynamic::of(entry, nullptr, true); }

    /// "begin", "header:3", "entry:2", "entry:2:odd-one", "end", "read:2"; "managed" opens the management connection.
    Checked<> apply(const QString& event) {
        const QString verb = event.section(':', 0, 0);
        const int number = event.section(':', 1, 1).toInt();
        const QString quirk = event.section(':', 2);
        isManaged = isManaged || verb == "managed";
        if (verb == "read") {
            const auto read = manager.read(number, lli::kLongestPdu);
            return read ? Checked<>() : std::unexpected(read.error());
        }
        if (verb == "header") {
            return manager.load(pack(Header{number, {.pollSap = quirk == "poll-on-1" ? 1 : 58}}), Origin::Local);
        }
        if (verb == "entry") {
            return manager.load(packed(number, quirk), quirk == "remote" ? Origin::Remote : Origin::Local);
        }
        if (verb == "begin" || verb == "end") {
            return verb == "begin" ? manager.initiateLoad() : manager.terminateLoad();
        }
        return {};
    }

    Bytes packed(int cref, const QString& quirk) const {
        lli::Entry entry = entryAt(cref);
        entry.user = quirk == "fma7" ? lli::User::Fma7 : lli::User::Fms;
        entry.type = quirk == "msac" ? lli::Type::Msac : lli::Type::Mmac;
        entry.localSap = quirk == "sap-12" ? 12 : entry.localSap;
        entry.remoteSap = quirk == "to-sap-70" ? 70 : entry.remoteSap;
        Bytes bytes = pack(FullEntry{entry}, manager.crl().symbolLength);
        bytes.resize(quirk == "short" ? 20 : bytes.size());
        return bytes;
    }

    CrlManager manager{*this, true};
    bool isManaged = false;
    QString running = "old";
};

void addColumns() {
    QTest::addColumn<QString>("events");
    QTest::addColumn<QString>("expected"); // the error's class, code and CREF | the CREFs at work, with their SAPs
}

void row(const char* transitions, const char* events, const char* expected) {
    QTest::addRow("%s: %s", transitions, events) << events << expected;
}

void checkRow() {
    QFETCH(QString, events);
    QFETCH(QString, expected);
    Device device;
    Checked<> last;
    for (const QString& event : events.split(' ')) {
        last = device.apply(event);
    }
    QStringList lastTransitions;
    for (const int transition : device.manager.lastTransitions()) {
        lastTransitions << QString::number(transition);
    }
    QCOMPARE(lastTransitions.join(' '), QString(QTest::currentDataTag()).section(':', 0, 0));
    QString outcome = last ? "fine" : compose("%1.%2", last.error().errorClass(), last.error().code());
    outcome += !last && last.error().cref ? compose(" at %1", *last.error().cref) : "";
    QCOMPARE(outcome + '|' + device.running, expected);
}

} // namespace

class Fma7CrlTest : public QObject {
    Q_OBJECT

private slots:
    void reading_data() {
        addColumns();
        row("1 2 3", "read:0", "fine|old");
        row("1 2 3", "read:2", "fine|old");
        row("1 4", "read:3", "6.2|old");
        row("1 2 5", "begin header:2 entry:2:to-sap-70 read:2", "6.2|none");
        row("6", "begin read:0", "3.1|none");
        row("7 3", "read:1", "fine|old");
    }
    void reading() { checkRow(); }

    void loading_data() {
        addColumns();
        row("1 2 3", "begin", "fine|none");
        row("4 5 6", "begin header:2", "fine|none");
        row("20 5 6", "begin header:2 entry:2", "fine|none");
        row("19 6", "begin header:2 entry:2:fma7", "fine|none");
        row("7 8 9", "begin header:3 entry:2 entry:3 end", "fine|1@1 2@12 3@13");
        row("10", "header:2", "3.1|old");
        row("10", "begin header:2 entry:2:short entry:2", "3.1|none");
        row("11", "end", "3.1|old");
        row("12 2 3", "begin header:2 begin", "fine|none");
        row("4 13", "begin header:514", "2.1|none");
        row("20 13", "begin header:2 entry:2:short", "6.1|none");
        row("4 5 14", "begin header:2:poll-on-1", "6.1|none");
        row("4 5 14", "begin header:2 header:2", "6.1|none");
        row("20 5 14", "begin entry:2", "6.1|none");
        row("20 5 14", "begin header:3 entry:3", "6.1|none");
        row("20 5 14", "begin header:2 entry:2 entry:3", "6.1|none");
        row("7 15", "begin end", "6.4|none");
        row("7 15", "begin header:3 entry:2 end", "6.3 at 3|none");
        row("7 8 16 17", "begin header:3 entry:2 entry:3:sap-12 end", "6.3 at 3|none");
        row("7 8 16 17", "begin header:2 entry:2:msac end", "6.3 at 2|none");
    }
    void loading() { checkRow(); }

    void theRulesForCref1AndForDeleting_data() {
        addColumns();
        row("7 8 9", "begin header:1 entry:1 end", "fine|1@11");
        row("20 5 14", "begin header:1 entry:1:remote", "6.5|none");
        row("20 5 14", "managed begin header:1 entry:1", "6.5|none");
        row("7 8 9", "managed begin header:0 end", "fine|1@1");
        row("7 8 9", "begin header:1 entry:1 end begin header:0 end", "fine|");
        row("1 4", "begin header:1 entry:1 end begin header:0 end read:0", "6.4|");
    }
    void theRulesForCref1AndForDeleting() { checkRow(); }

    void theDynamicPartIsLeftOutWhereThePduIsTooShortForIt() {
        Device device;
        const auto whole = static_cast<int>(device.manager.read(2, lli::kLongestPdu)->size());
        QVERIFY(unpackEntry(*device.manager.read(2, whole), 32)->dynamic);
        QCOMPARE(unpackEntry(*device.manager.read(2, whole - 1), 32), FullEntry{entryAt(2)});
    }
};

BW_TEST(Fma7CrlTest)

} // namespace bw::test::fma7_crl_test

#include "fma7_crl_test.moc"
