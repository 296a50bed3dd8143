#include "core/compile/fms_setup.h"
#include "core/edit/fms_connect.h"
#include "tests/support/fms_rig.h"

namespace bw::test::lli_test {
namespace {

using enum fms::Indication::Kind;

Bytes word(int number) {
    Bytes out;
    appendNumber(out, number, 2);
    return out;
}

std::vector<Bytes> dataOf(const std::vector<fms::Indication>& indications) {
    std::vector<Bytes> data;
    std::ranges::transform(indications, std::back_inserter(data), &fms::Indication::data);
    return data;
}

constexpr int kMessages = 400;
constexpr double kNoise = 0.003;

std::vector<Bytes> allWords() {
    std::vector<Bytes> words(kMessages);
    std::ranges::generate(words, [number = 0]() mutable { return word(++number); });
    return words;
}

/// One in about fifteen telegrams is damaged.
void makeNoisy(FmsRig& rig, int& damaged) {
    rig.bus.setNoise(kNoise);
    rig.bus.observe([&damaged, last = Bytes()](const sim::Transmission& sent) mutable {
        const bool isRepeat = std::ranges::equal(sent.bytes, last) && sent.bytes.size() > 6;
        damaged += isRepeat ? 1 : 0;
        last = sent.bytes.size() > 6 && (sent.bytes[6] & 0x40) != 0 ? toBytes(sent.bytes) : last;
    });
}

} // namespace

class LliTest : public QObject {
    Q_OBJECT

private slots:
    void writesCrossANoisyBusOnceAndInOrder_data() {
        QTest::addColumn<QString>("type");
        for (const char* type : {"MMAC", "MSAC", "MSAC_SI", "MSCY", "MSCY_SI"}) {
            QTest::newRow(type) << type;
        }
    }
    void writesCrossANoisyBusOnceAndInOrder() {
        QFETCH(QString, type);
        for (const std::uint32_t seed : {1, 2, 3}) {
            FmsRig rig(fmsPair(type), seed);
            QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
            QCOMPARE(rig.violations(), "");
            int repeats = 0;
            makeNoisy(rig, repeats);
            for (const Bytes& data : allWords()) {
                QCOMPARE(rig.verdict(rig.client().write({100}, data)), "fine");
                QCOMPARE(rig.finish(rig.client().read({100})).value(), data);
            }
            QVERIFY(dataOf(rig.heard(2, Write)) == allWords());
            QVERIFY(repeats > 20);
        }
    }

    void reportsCrossANoisyBusOnceAndInOrder_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<int>("sender");
        QTest::newRow("MMAC") << "MMAC" << 2;
        QTest::newRow("MSAC") << "MSAC" << 1;
        QTest::newRow("MSAC_SI") << "MSAC_SI" << 2;
        QTest::newRow("MSCY_SI") << "MSCY_SI" << 2;
    }
    void reportsCrossANoisyBusOnceAndInOrder() {
        QFETCH(QString, type);
        QFETCH(int, sender);
        const int receiver = 3 - sender;
        FmsRig rig(edited(fmsPair(type),
                          QString("%1.sac=3 %2.rac=3 %1.client=report %2.server=report").arg(sender).arg(receiver)));
        QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
        int repeats = 0;
        makeNoisy(rig, repeats);
        std::deque<Task<fms::Outcome<>>> underWay;
        for (const Bytes& data : allWords()) {
            underWay.push_back(rig.client(sender).report({100}, data));
            for (; underWay.size() == 3 || (data == word(kMessages) && !underWay.empty()); underWay.pop_front()) {
                QCOMPARE(rig.verdict(underWay.front()), "fine");
            }
        }
        QVERIFY(dataOf(rig.heard(receiver, Report)) == allWords());
        QVERIFY(repeats > 5);
    }

    void fdlDataCrossANoisyBusOnceAndInOrder() {
        for (const QString user : {"fdl-transparent", "fdl-defined"}) {
            FmsRig rig(fmsPair("MMAC", user));
            int repeats = 0;
            for (const Bytes& data : allWords()) {
                QCOMPARE(user == "fdl-defined"
                             ? rig.verdict(rig.client().access({100, {0, 1}, fms::DataType::UInt16}, data))
                             : rig.verdict(rig.client().send(data)),
                         "fine");
                if (data == word(1)) { // the first telegram to a station is never repeated
                    makeNoisy(rig, repeats);
                }
            }
            QVERIFY(dataOf(rig.heard(2, user == "fdl-defined" ? Write : Data)) == allWords());
            QVERIFY(repeats > 5);
        }
    }

    // Nobody acknowledges these, so what noise destroys is gone. The rest must arrive, at every receiver, once.
    void ofABroadcastOnlyDamagedTelegramsAreLost() {
        for (const auto& [name, type] :
             {std::pair("BRCT", lli::Type::Broadcast), std::pair("MULT", lli::Type::Multicast)}) {
            core::Project project = fmsPair(name);
            const auto third = project.add({.address = 3, .kind = core::StationKind::FmsSlave});
            QVERIFY(connectStations(project, project.at(1)->id, third, type, lli::User::Fms).has_value());
            FmsRig rig(project);
            struct Sniffer final : Station {
                fdl::Framer framer{kSyncTime};
                std::vector<Bytes> whole;
                void receive(ByteView heard, BitTime now) override {
                    framer.push(heard, now);
                    while (const auto piece = framer.next()) {
                        if (piece->frame && piece->frame->destination == kBroadcast) {
                            whole.push_back(toBytes(piece->frame->data.last(2)));
                        }
                    }
                }
                Bytes poll(BitTime /*now*/) override { return {}; }
                BitTime deadline() const override { return kNever; }
            } sniffer;
            rig.bus.attach(sniffer);
            rig.bus.setNoise(kNoise);
            for (const Bytes& data : allWords()) {
                QCOMPARE(rig.verdict(rig.client().report({100}, data)), "fine");
            }
            rig.runFor(10);
            QVERIFY(std::ssize(sniffer.whole) > kMessages * 8 / 10 && std::ssize(sniffer.whole) < kMessages);
            QVERIFY(dataOf(rig.heard(2, Report)) == sniffer.whole);
            QVERIFY(dataOf(rig.heard(3, Report)) == sniffer.whole);
        }
    }

    void whatLayer2GivesUpOnIsNeverLostInSilence() {
        FmsRig rig(fmsPair("MSAC"));
        rig.bus.setNoise(0.04);
        std::vector<Bytes> confirmed;
        for (const Bytes& data : allWords()) {
            if (rig.finish(rig.client().write({100}, data))) {
                confirmed.push_back(data);
            }
        }
        const std::vector<Bytes> applied = dataOf(rig.heard(2, Write));
        QVERIFY(!confirmed.empty() && std::ssize(confirmed) < kMessages);
        QVERIFY(std::ranges::adjacent_find(applied, std::greater_equal()) == applied.end());
        QVERIFY(std::ranges::includes(applied, confirmed));
    }

    void servicesRunInParallelUpToTheCounter() {
        for (const char* type : {"MMAC", "MSAC"}) {
            FmsRig rig(edited(fmsPair(type), "1.scc=3 2.rcc=3"));
            QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
            std::array jobs{rig.client().read({100}), rig.client().read({200, 1}), rig.client().read({200, 10})};
            QCOMPARE(rig.stack(1).stateOf(2).counters.scc, 3);
            QCOMPARE(rig.verdict(rig.client().read({100})), "error 0x43");
            QCOMPARE(hex(rig.finish(jobs[2]).value()) + hex(rig.finish(jobs[1]).value()) +
                         hex(rig.finish(jobs[0]).value()),
                     "02 0100 3100 3D");
            QCOMPARE(rig.stack(1).stateOf(2).counters.scc, 0);
        }
    }

    void onlyAnIdleMsacIsLeftUnpolled() {
        for (const QString type : {"MSAC", "MSAC_SI", "MSCY"}) {
            FmsRig rig(fmsPair(type));
            QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
            rig.log.clear();
            rig.runFor(50);
            QCOMPARE(rig.sent("68 05 05 68 82 81").isEmpty(), type == "MSAC");
        }
    }

    void aCyclicReadIsSentOnceAndFollowsTheValue() {
        FmsRig rig(fmsPair("MSCY"));
        QCOMPARE(hex(rig.finish(rig.client().read({100})).value()), "00 3D");
        QVERIFY(rig.stack(2).directory().write({100}, word(7)).has_value());
        rig.runFor(10);
        QCOMPARE(hex(rig.finish(rig.client().read({100})).value()), "00 07");
        QCOMPARE(rig.heard(2, Read).size(), 1);
        QCOMPARE(hex(rig.finish(rig.client().read({200, 10})).value()), "02 01");
        QCOMPARE(rig.verdict(rig.client().status()), "error 0x46");
    }

    void theMultiplierShortensThePollInterval() {
        core::Project project = fmsPair("MSCY");
        QVERIFY(connectStations(project, project.at(1)->id, project.at(2)->id, lli::Type::Mscy, lli::User::Fms)
                    .has_value());
        FmsRig rig(edited(project, "1.3.multiplier=3"));
        QCOMPARE(rig.verdict(rig.client(1, 2).initiate()) + rig.verdict(rig.client(1, 3).initiate()), "finefine");
        rig.log.clear();
        rig.runFor(200);
        const auto polls = [&](const char* sap) {
            return rig.sent("68 05 05").filter(QString("C %1 3A").arg(sap)).size();
        };
        QVERIFY(polls("02") > 10 && std::abs(polls("03") - 3 * polls("02")) <= 3);
    }

    void theControlIntervalKeepsAQuietConnectionAndEndsADeadOne_data() { writesCrossANoisyBusOnceAndInOrder_data(); }
    void theControlIntervalKeepsAQuietConnectionAndEndsADeadOne() {
        QFETCH(QString, type);
        FmsRig rig(edited(fmsPair(type), "1.control_interval_ms=200 2.control_interval_ms=200"));
        QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
        rig.runFor(1000);
        QVERIFY(rig.isOpen(1) && rig.isOpen(2));
        rig.unplug(1);
        rig.runFor(300);
        QCOMPARE(rig.lastClosing(1), "FDL abort 17");
        QCOMPARE(rig.lastClosing(2), type == "MMAC" ? "FDL abort 17" : "LLI abort 11");
    }

    void aPartnerThatNeverAnswersRunsIntoTheTimers() {
        core::Project project = edited(fmsPair(), "1.0.setup_time_ms=100 1.job_timer_ms=200");
        FmsRig rig(project);
        const auto deafen = [&] {
            rig.masters.back().responder().activate(
                Sap(2), {fdl::Service::Sda, [](const fdl::Frame&) { return fdl::Reply{fdl::Status::OK}; }});
        };
        QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
        deafen();
        QCOMPARE(rig.verdict(rig.client().read({100})), "job timer");
        QCOMPARE(rig.verdict(rig.client().initiate()), "LLI abort 9");
    }

    void twoMastersMayCallEachOtherAtOnce() {
        FmsRig rig(fmsPair());
        auto first = rig.client(1).read({100});
        auto second = rig.client(2).read({100});
        QCOMPARE(rig.verdict(first) + rig.verdict(second), "finefine");
        QCOMPARE(rig.lastClosing(1) + rig.lastClosing(2), "nevernever");
    }

    void anAbortReachesThePartnerAndCanBeFollowedAtOnce() {
        for (const char* type : {"MMAC", "MSAC", "MSCY_SI"}) {
            FmsRig rig(fmsPair(type));
            QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
            rig.client().abort();
            QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
            QCOMPARE(rig.lastClosing(2), "user abort 0");
            rig.client(2).abort();
            QCOMPARE(rig.verdict(rig.client().read({200})), "user abort 0");
        }
    }

    void aRestartedSlaveTellsTheMasterThatPollsIt() {
        const core::Project project = fmsPair("MSAC_SI");
        FmsRig rig(project);
        QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
        rig.stacks[2].reset();
        rig.stacks[2] =
            std::make_unique<fms::Stack>(rig.passives.front(), rig.parameters.rate, setupOf(*project.at(2)));
        rig.runFor(20);
        QCOMPARE(rig.lastClosing(1), "LLI abort 1");
        QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
    }

    void anOpenEntryServesOneCallerAtATime() {
        core::Project project = edited(fmsPair("MSAC"), "2.attribute=O 2.remote_address=all 2.remote_sap=all");
        core::Station other = *project.at(1);
        other.address = 3;
        project.add(other);
        FmsRig rig(project);
        QCOMPARE(rig.verdict(rig.client(2).initiate()), "LLI abort 17");
        QCOMPARE(rig.verdict(rig.client(1).read({100})), "fine");
        QCOMPARE(rig.verdict(rig.client(3).read({100})), "FDL abort 3");
        rig.client(1).abort();
        rig.runFor(20);
        QCOMPARE(rig.verdict(rig.client(3).read({100})), "fine");
        QCOMPARE(rig.stack(2).stateOf(2).partner, 3);
    }

    void initiatorsShareASapInTurn() {
        core::Project project = fmsPair();
        const auto third = project.add({.address = 3, .kind = core::StationKind::FmsMaster});
        QVERIFY(connectStations(project, project.at(1)->id, third, lli::Type::Mmac, lli::User::Fms).has_value());
        FmsRig rig(edited(project, "1.attribute=I 1.3.attribute=I 1.3.local_sap=2 3.remote_sap=2"));
        QCOMPARE(rig.verdict(rig.client(2).initiate()), "FDL abort 3");
        QCOMPARE(rig.verdict(rig.client(1, 2).status()), "fine");
        QCOMPARE(rig.verdict(rig.client(1, 3).status()), "LLI abort 12");
        rig.client(1, 2).abort();
        QCOMPARE(rig.verdict(rig.client(1, 3).status()), "fine");
    }
};

BW_TEST(LliTest)

} // namespace bw::test::lli_test

#include "lli_test.moc"
