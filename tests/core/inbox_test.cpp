#include "core/base/inbox.h"
#include "tests/support/testing.h"

#include <thread>

namespace bw::test::inbox_test {
namespace {

using core::Inbox;

} // namespace

class InboxTest : public QObject {
    Q_OBJECT

private slots:
    void valuesArriveInOrderOnTheOwnersThread() {
        int wakes = 0;
        Inbox inbox([&] { ++wakes; });
        QString arrived;
        const auto note = [&, owner = std::this_thread::get_id()](const QString& value) {
            arrived += std::this_thread::get_id() == owner ? value : "?";
        };
        const auto first = inbox.feed<QString>(note);
        const auto second = inbox.feed<QString>(note);
        std::thread([&] {
            first("a");
            second("b");
            first("c");
        }).join();
        QCOMPARE(arrived, "");
        inbox.deliverAll();
        QCOMPARE(arrived, "abc");
        QCOMPARE(wakes, 3);
    }

    void aFullBacklogKeepsTheOldestValuesAndTheNewest() {
        Inbox inbox;
        QList<int> arrived;
        const auto feed = inbox.feed<int>([&](int value) { arrived << value; }, 3);
        for (int value = 1; value <= 10; ++value) {
            feed(value);
        }
        inbox.deliverAll();
        QCOMPARE(arrived, QList({1, 2, 10}));
        QCOMPARE(inbox.replaced(), 7);
    }

    void nothingArrivesOnceTheInboxHasGone() {
        int wakes = 0;
        int arrived = 0;
        auto inbox = std::make_unique<Inbox>([&] { ++wakes; });
        const auto feed = inbox->feed<int>([&](int) {
            ++arrived;
            inbox.reset();
        });
        feed(1);
        feed(2);
        inbox->deliverOne();
        feed(3);
        QCOMPARE(arrived, 1);
        QCOMPARE(wakes, 2);
    }
};

BW_TEST(InboxTest)

} // namespace bw::test::inbox_test

#include "inbox_test.moc"
