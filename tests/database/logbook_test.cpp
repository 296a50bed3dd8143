#include "core/monitor/capture_diagnosis.h"
#include "core/report/shift_report.h"
#include "database/logbook.h"
#include "database/sqlite.h"
#include "tests/support/plant_rig.h"
#include "tests/support/programs.h"
#include "tests/support/traffic.h"

#include <QFileInfo>
#include <QTemporaryDir>

namespace bw::test::logbook_test {
namespace {

using namespace std::chrono_literals;
using namespace core;
using database::Logbook;

constexpr Instant kStart = 1'800'000'000s;

Project slowPlant() {
    Project plant = rawProject("8:21 9:10 10:10");
    plant.rate = BaudRate::K19_2;
    return plant;
}

/// Keeps a logbook of a live bus, whose clock begins at kStart.
struct LiveLog {
    LiveLog(const QString& path, const Project* names = nullptr, std::optional<int> megabytes = {})
        : journal(Logbook(path).openForWriting(megabytes).value()) {
        diagnosis.setProjects(names ? std::make_shared<Project>(*names) : nullptr, nullptr);
    }

    /// Hears what the traffic has gained since the last call.
    void hear(const Traffic& traffic) {
        for (; heard < traffic.telegrams.end(); ++heard) {
            const capture::Telegram next = traffic.telegrams.at(heard);
            const capture::Telegram telegram = diagnosis.analyser().note({clock + next.time, next.raw});
            if (isBegun) {
                journal.note(telegram);
            }
            if (isBegun && heard % 500 == 0) {
                journal.note(diagnosis.faults(std::exchange(revision, diagnosis.revision())));
            }
        }
    }

    void log(const Traffic& traffic) {
        if (!std::exchange(isBegun, true)) {
            revision = diagnosis.revision();
            journal.beginListening(diagnosis.faults());
        }
        hear(traffic);
        journal.note(diagnosis.faults(std::exchange(revision, diagnosis.revision())));
        journal.flush().value();
    }

    BusDiagnosis diagnosis;
    Journal journal;
    Instant clock = kStart;
    std::int64_t heard = 0;
    std::int64_t revision = 0;
    bool isBegun = false;
};

std::vector<Incident> incidentsIn(const QString& path) {
    return Logbook(path).incidents().value();
}

std::vector<Incident> logged(const Traffic& traffic, const QString& path) {
    LiveLog(path).log(traffic);
    return incidentsIn(path);
}

QString outlineOf(const std::vector<Incident>& incidents) {
    QStringList parts;
    for (const Incident& incident : incidents) {
        parts << compose("%1 %2 x%3 %4", incident.finding.rule.name(), stationsText(incident), incident.history().count,
                         incident.history().went() ? "over" : "lasts");
    }
    return parts.join(", ");
}

} // namespace

class LogbookTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void aFlappingFaultIsOneIncidentAndALaterOneAnother() {
        Traffic traffic(slowPlant());
        traffic.run(10s);
        for (int round = 0; round < 5; ++round) {
            traffic.run(2s, "unplug 9");
            traffic.run(8s, "plug 9");
        }
        traffic.run(6min);
        traffic.run(5s, "unplug 9");
        const QString path = folder_.filePath("flapping.bwl");
        const auto incidents = logged(traffic, path);
        QCOMPARE(outlineOf(incidents), "station-lost 9 x5 over, station-lost 9 x1 lasts");
        QVERIFY(std::chrono::abs(incidents[0].history().came() - (kStart + 10s)) < 200ms);
        QVERIFY(std::chrono::abs(*incidents[0].history().went() - (kStart + 52s)) < 200ms);
        for (Instant came = kStart + 10s; const Occurrence& occurrence : incidents[0].history().occurrences) {
            QVERIFY(std::chrono::abs(occurrence.came - std::exchange(came, came + 10s)) < 200ms);
            QVERIFY(std::chrono::abs(*occurrence.went - occurrence.came - 2s) < 200ms);
        }
        QCOMPARE(Logbook(path).incidents({.since = kStart + 14s, .until = kStart + 18s})->size(), 0);
        QCOMPARE(incidents[0].finding.severity, Severity::Error);

        const QString excerpt = folder_.filePath("excerpt.pcap");
        QCOMPARE(Logbook(path).writeTelegrams(incidents[0].id, excerpt).value_or(0), 2 * Journal::kAround + 1);
        QVERIFY(std::chrono::abs(explainFile(excerpt).front().history->came() - incidents[0].history().came()) < 1ms);
        QCOMPARE(Logbook(path).incidents({.since = kStart + 2min})->size(), 1);
        QCOMPARE(Logbook(path).incidents({.until = kStart + 2min})->size(), 1);
        QCOMPARE(Logbook(path).incidents({.station = 8})->size(), 0);
    }

    void stationsThatFailTogetherAreOneIncident() {
        Traffic traffic(slowPlant());
        traffic.run(10s);
        traffic.run(0s, "unplug 8");
        traffic.run(5s, "unplug 9");
        const auto incidents = logged(traffic, folder_.filePath("both.bwl"));
        QCOMPARE(outlineOf(incidents), "station-lost 8, 9 x1 lasts");
        QCOMPARE(incidents[0].finding.effects.size(), 2);
    }

    void aFaultThatStandsAtTheStartBelongsInIt() {
        Traffic traffic(slowPlant());
        traffic.run(5s);
        traffic.run(2s, "unplug 8");
        traffic.run(2s, "plug 8");
        traffic.run(5s, "diag 9 80 42 26");
        const QString path = folder_.filePath("standing.bwl");
        LiveLog log(path);
        log.hear(traffic);
        traffic.run(1s);
        log.log(traffic);
        QCOMPARE(outlineOf(incidentsIn(path)), "channel-diagnosis 9 x1 lasts");
    }

    void longDamageStaysWhenRepeatsFollow() {
        Traffic traffic(slowPlant());
        traffic.mishear = [count = 0](Bytes& bytes, capture::Time& /*time*/) mutable {
            bytes.back() ^= ++count % 97 == 0 ? 1 : 0;
        };
        const QString path = folder_.filePath("damage.bwl");
        LiveLog log(path);
        traffic.run(3min);
        log.log(traffic);
        const Incident before = incidentsIn(path).at(0);
        traffic.run(5s, "noise 0.01");
        log.log(traffic);

        const auto after = incidentsIn(path);
        QCOMPARE(after.at(0).id, before.id);
        QCOMPARE(after.at(0).finding.rule, Rule::DamagedTelegrams);
        QCOMPARE(after.at(0).history().came(), before.history().came());
        QCOMPARE(after.back().finding.rule, Rule::RepeatsSpread);
    }

    void itIsReadInEitherLanguageWithItsNames() {
        Project plant = slowPlant();
        plant.find(plant.at(9)->id)->name = "Mixer";
        Traffic traffic(plant);
        traffic.run(5s);
        traffic.run(2s, "unplug 9");
        const QString path = folder_.filePath("words.bwl");
        LiveLog(path, &plant).log(traffic);
        BW_CONTAINS(cli({"log", "list", path}).out, "Station 9 (Mixer) dropped out");
        qputenv("BUSWRIGHT_LANGUAGE", "de");
        const Run german = cli({"log", "list", path});
        qputenv("BUSWRIGHT_LANGUAGE", "en");
        BW_CONTAINS(german.out, "Station 9 (Mixer) ist");
    }

    void aSecondWriterIsRefused() {
        const QString path = folder_.filePath("taken.bwl");
        auto first = Logbook(path).openForWriting();
        BW_CONTAINS(Logbook(path).openForWriting().error().message, "is being written already");
        first = LogSink();
        BW_SUCCEEDS(Logbook(path).openForWriting());
    }

    void aFileThatIsRenamedIsBegunAnew() {
        Traffic traffic(slowPlant());
        traffic.run(5s);
        traffic.run(2s, "unplug 9");
        const QString path = folder_.filePath("rotated.bwl");
        LiveLog log(path, nullptr, 7);
        log.log(traffic);
        QVERIFY(QFile::rename(path, path + ".old"));
        traffic.run(2s, "unplug 8");
        log.log(traffic);
        QCOMPARE(outlineOf(incidentsIn(path + ".old")), "station-lost 9 x1 lasts");
        QCOMPARE(outlineOf(incidentsIn(path)), "station-lost 9 x1 lasts, station-lost 8 x1 lasts");
        QCOMPARE(Logbook(path).megabytes().value(), 7);
    }

    void timesFollowAClockThatIsSetBack() {
        Traffic traffic(slowPlant());
        traffic.run(5s);
        traffic.run(2s, "unplug 9");
        const QString path = folder_.filePath("clock.bwl");
        LiveLog log(path);
        log.log(traffic);
        log.clock -= 1h;
        traffic.run(2s);
        traffic.run(2s, "plug 9");
        traffic.run(2s, "unplug 8");
        log.log(traffic);

        const auto incidents = incidentsIn(path);
        QCOMPARE(outlineOf(incidents), "station-lost 8 x1 lasts, station-lost 9 x1 over");
        QVERIFY(std::chrono::abs(incidents[0].history().came() - (kStart - 1h + 11s)) < 300ms);
        QVERIFY(std::chrono::abs(*incidents[1].history().went() - incidents[1].history().came() - 4s) < 300ms);
    }

    void theHourThatComesTwiceSaysWhichItIs() {
        const QByteArray zone = qgetenv("TZ");
        qputenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3");
        const Instant first = *parseInstant("2026-10-25T00:30:00Z");
        const QStringList texts{secondText(first - 1h), secondText(first), secondText(first + 1h),
                                secondText(first + 2h)};
        zone.isNull() ? qunsetenv("TZ") : qputenv("TZ", zone);
        QCOMPARE(texts.join(", "),
                 "2026-10-25 01:30:00, 2026-10-25 02:30:00 +02:00, 2026-10-25 02:30:00 +01:00, 2026-10-25 03:30:00");
    }

    void aCaptureIsAddedOnceAndEndsItsIncidents() {
        Traffic traffic(slowPlant());
        traffic.run(5s);
        traffic.run(2s, "unplug 9");
        const QString path = folder_.filePath("capture.bwl");
        for (const char* name : {"one.pcap", "copy.pcap"}) {
            QCOMPARE(cli({"capture", "explain", traffic.saveAs(folder_.filePath(name)), "--log", path}).code, 1);
        }
        QCOMPARE(outlineOf(incidentsIn(path)), "station-lost 9 x1 over");
        BW_CONTAINS(incidentsIn(path).front().finding.message, "is not back");
    }

    void aRecordingAddsOnlyWhatWasNotLoggedLive() {
        Traffic traffic(slowPlant());
        traffic.mishear = [](Bytes& /*bytes*/, capture::Time& time) { time += kStart; };
        traffic.run(5s);
        traffic.run(2s, "unplug 9");
        traffic.run(5s, "plug 9");
        traffic.run(2s, "unplug 10");
        const QString path = folder_.filePath("recorded.bwl");
        {
            LiveLog log(path);
            log.clock = {};
            log.log(traffic);
        }
        traffic.run(20s);
        traffic.run(5s, "plug 10");
        traffic.run(5s, "unplug 8");
        cli({"capture", "explain", traffic.saveAs(folder_.filePath("recorded.pcap")), "--log", path});
        const auto incidents = incidentsIn(path);
        QCOMPARE(outlineOf(incidents), "station-lost 9 x1 over, station-lost 10 x1 over, station-lost 8 x1 over");
        QVERIFY(std::chrono::abs(*incidents[1].history().went() - incidents[1].history().came() - 22s) < 300ms);
    }

    void capturesOfTheSameTimeGiveOneIncident() {
        Traffic traffic(slowPlant());
        traffic.mishear = [](Bytes& /*bytes*/, capture::Time& time) { time += kStart; };
        traffic.run(5s);
        traffic.run(4s, "unplug 9");
        const QString early = traffic.saveAs(folder_.filePath("early.pcap"));
        const std::int64_t middle = traffic.telegrams.end();
        traffic.run(4s);
        traffic.run(5s, "plug 9");
        const QString whole = traffic.saveAs(folder_.filePath("whole.pcap"));
        const QString late = folder_.filePath("late.pcap");
        cli({"capture", "convert", whole, late, "--filter", compose("number > %1", middle)});

        const QString path = folder_.filePath("parts.bwl");
        for (const QString& file : {early, late, whole}) {
            cli({"capture", "explain", file, "--log", path});
        }
        const auto incidents = incidentsIn(path);
        QCOMPARE(outlineOf(incidents), "station-lost 9 x1 over");
        QVERIFY(std::chrono::abs(*incidents[0].history().went() - (kStart + 13s)) < 200ms);
    }

    void aDamagedRowCostsOnlyItsOwnIncident() {
        Traffic traffic(slowPlant());
        traffic.run(5s);
        traffic.run(5s, "diag 8 80 42 26");
        traffic.run(5s, "unplug 9");
        const QString path = folder_.filePath("damaged.bwl");
        logged(traffic, path);
        database::Sqlite(path).run("UPDATE fault SET more = '{\"stations\": [900' WHERE kind = 'reported'");
        QCOMPARE(outlineOf(incidentsIn(path)), "log-failed Bus x1 lasts, station-lost 9 x1 lasts");
    }

    void aFullDiskDoesNotFillTheMemory() {
        constexpr int kBlips = 30'000;
        bool isFull = true;
        Time lastStored{};
        Journal journal([&](const LogUpdate& update) -> Result<> {
            if (isFull) {
                return failure("The disk is full.");
            }
            lastStored = update.entries.rbegin()->second.fault.spans.back().came;
            return {};
        });
        journal.beginListening({});
        Fault fault{{FaultKind::Lost, {9}}, 1};
        for (int blip = 0; blip < kBlips; ++blip) {
            fault.spans.push_back({blip * 1s, blip * 1s + 10ms});
        }
        journal.note(Faults{.list = {fault}, .now = kBlips * 1s});
        QVERIFY(!journal.flush());
        QVERIFY(journal.waiting() < kBlips / 2);
        isFull = false;
        BW_SUCCEEDS(journal.flush());
        QCOMPARE(lastStored, fault.spans.back().came);
    }

    void itKeepsItsSizeAndStaysWithinIt() {
        const QString path = folder_.filePath("full.bwl");
        BW_SUCCEEDS(Logbook(path).openForWriting(1));
        const LogSink sink = Logbook(path).openForWriting().value();
        for (std::int64_t batch = 0; batch < 40; ++batch) {
            LogUpdate update{.run = 1, .state = {.now = kStart + (batch + 1) * 1000min}};
            for (std::int64_t id = batch * 100; id < (batch + 1) * 100; ++id) {
                Fault fault{{FaultKind::Lost, {9}}};
                fault.details.data = Bytes(100, 1);
                fault.spans = {{kStart + id * 10min, kStart + id * 10min + 1s}};
                update.entries[id] = {fault, batch};
            }
            update.excerpts[batch] = std::vector(1000, LoggedTelegram{kStart, Bytes(30, 1)});
            BW_SUCCEEDS(sink(update));
            QVERIFY(QFileInfo(path).size() <= 1'048'576);
        }
        const auto incidents = incidentsIn(path);
        QVERIFY(incidents.size() > 1000 && incidents.size() < 4000);
        QCOMPARE(incidents.back().history().came(), kStart + 39'990min);
        BW_SUCCEEDS(Logbook(path).writeTelegrams(incidents.back().id, folder_.filePath("newest.pcap")));
    }

    void anotherFileIsLeftAlone() {
        for (const QByteArray& content : {readAll(samplePath("format-1.bwp")), QByteArray("some text")}) {
            const QString path = writeAll(folder_.filePath("other.bwl"), content);
            BW_CONTAINS(Logbook(path).openForWriting().error().message, "is not a logbook");
            QCOMPARE(readAll(path), content);
        }
    }

    void aLogbookOfFormat1OpensWholeAndIsAddedTo() {
        const QString path = writeAll(folder_.filePath("old.bwl"), readAll(samplePath("logbook-1.bwl")));
        const auto old = incidentsIn(path);
        QCOMPARE(outlineOf(old), "station-lost 8, 9 x1 lasts");
        QCOMPARE(readAll(path), readAll(samplePath("logbook-1.bwl")));
        const auto telegrams = Logbook(path).writeTelegrams(old[0].id, folder_.filePath("before.pcap")).value();

        Traffic traffic(slowPlant());
        traffic.run(5s, "unplug 10");
        const auto all = logged(traffic, path);
        const auto kept = std::ranges::find(all, old[0].id, &Incident::id);
        QCOMPARE(std::ranges::count(all, old[0].id, &Incident::id), 1);
        QCOMPARE(kept->finding.message, old[0].finding.message);
        QVERIFY(kept->finding.effects == old[0].finding.effects);
        QCOMPARE(Logbook(path).writeTelegrams(old[0].id, folder_.filePath("after.pcap")).value(), telegrams);
        BW_CONTAINS(outlineOf(all), "station-missing 10 x1 lasts");
    }

    void aLogbookOfFormat2Opens() {
        const auto incidents = incidentsIn(samplePath("logbook-2.bwl"));
        QCOMPARE(outlineOf(incidents), "station-lost 9 x2 over");
        BW_CONTAINS(incidents[0].finding.message, "Station 9 (Mixer)");
    }

    void theShiftReportKeepsNamesAsText() {
        const std::vector<Incident> incidents{
            {7,
             {.rule = Rule::StationLost,
              .message = "=<b>Mixer</b>",
              .station = 9,
              .history = History{{{kStart, kStart + 1s}, {kStart + 90s, kStart + 92s}}, 2}}}};
        for (const auto& [name, part] :
             {std::pair("r.html", "=&lt;b&gt;Mixer"), {"r.html", "2 times, 3.0 s in all"}, {"r.csv", "'=<b>Mixer"}}) {
            BW_SUCCEEDS(writeShiftReport("night.bwl", incidents, {}, folder_.filePath(name)));
            BW_CONTAINS(readAll(folder_.filePath(name)), part);
        }
    }
};

BW_TEST(LogbookTest)

} // namespace bw::test::logbook_test

#include "logbook_test.moc"
