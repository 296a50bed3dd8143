#include "core/monitor/capture_file.h"
#include "core/report/shift_report.h"
#include "database/logbook.h"
#include "tests/support/plant_rig.h"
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

std::vector<Incident> logged(const Traffic& traffic, const QString& path) {
    Journal journal({Logbook(path).openForWriting().value()}, Journal::Source::Live);
    for (std::int64_t position = 0; position < traffic.telegrams.end(); ++position) {
        journal.note({kStart + traffic.telegrams.at(position).time, traffic.telegrams.at(position).raw});
        static_cast<void>(position % 500 == 0 ? journal.flush() : Result<>());
    }
    journal.finish().value();
    return Logbook(path).incidents().value();
}

QString outlineOf(const std::vector<Incident>& incidents) {
    QStringList parts;
    for (const Incident& incident : incidents) {
        parts << compose("%1 %2 x%3 %4", incident.finding.rule.name(), stationsText(incident), incident.course().count,
                         incident.course().went ? "over" : "lasts");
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
        QVERIFY(std::chrono::abs(incidents[0].course().came - (kStart + 10s)) < 200ms);
        QVERIFY(std::chrono::abs(*incidents[0].course().went - (kStart + 52s)) < 200ms);
        QCOMPARE(incidents[0].finding.severity, Severity::Error);

        const QString excerpt = folder_.filePath("excerpt.pcap");
        QCOMPARE(Logbook(path).writeTelegrams(incidents[0].id, excerpt).value_or(0), 2 * Journal::kAround + 1);
        QVERIFY(std::chrono::abs(readCapture(excerpt)->statistics.stations[9].lost.first - incidents[0].course().came) <
                1ms);
        QCOMPARE(Logbook(path).incidents({.since = kStart + 2min})->size(), 1);
        QCOMPARE(Logbook(path).incidents({.until = kStart + 2min})->size(), 1);
        QCOMPARE(Logbook(path).incidents({.station = 8})->size(), 0);
    }

    void aBetterVerdictReplacesTheFirst() {
        Traffic traffic(slowPlant());
        traffic.run(10s);
        traffic.run(0s, "unplug 8");
        traffic.run(5s, "unplug 9");
        const auto incidents = logged(traffic, folder_.filePath("both.bwl"));
        QCOMPARE(outlineOf(incidents), "station-lost 8, 9 x1 lasts");
        QCOMPARE(incidents[0].finding.effects.size(), 2);
    }

    void itStaysWithinItsSize() {
        const QString path = folder_.filePath("full.bwl");
        const LogSink sink = Logbook(path).openForWriting(1).value();
        for (std::int64_t batch = 0; batch < 40; ++batch) {
            LogUpdate update;
            for (std::int64_t id = batch * 100; id < (batch + 1) * 100; ++id) {
                update.incidents[id] = {.rule = Rule::StationLost,
                                        .message = QString(300, 'x'),
                                        .course = Course{kStart + id * 1min, kStart + id * 1min}};
            }
            update.traffic[batch * 100] = std::vector(1000, LoggedTelegram{kStart, Bytes(30, 1)});
            BW_SUCCEEDS(sink(update));
            QVERIFY(QFileInfo(path).size() <= 1'048'576);
        }
        const auto incidents = Logbook(path).incidents().value();
        QVERIFY(incidents.size() > 1000 && incidents.size() < 4000);
        QCOMPARE(incidents.back().course().came, kStart + 3999min);
        BW_SUCCEEDS(Logbook(path).writeTelegrams((incidents.end() - 100)->id, folder_.filePath("newest.pcap")));
    }

    void anotherFileIsLeftAlone() {
        for (const QByteArray& content : {readAll(samplePath("format-1.bwp")), QByteArray("some text")}) {
            const QString path = writeAll(folder_.filePath("other.bwl"), content);
            BW_CONTAINS(Logbook(path).openForWriting().error().message, "is not a logbook");
            QCOMPARE(readAll(path), content);
        }
    }

    void aLogbookOfFormat1Opens() {
        QCOMPARE(outlineOf(Logbook(samplePath("logbook-1.bwl")).incidents().value()), "station-lost 8, 9 x1 lasts");
    }

    void theShiftReportKeepsNamesAsText() {
        const std::vector<Incident> incidents{{7,
                                               {.rule = Rule::StationLost,
                                                .message = "=<b>Mixer</b>",
                                                .station = 9,
                                                .course = Course{kStart, kStart + 90s, 3}}}};
        for (const auto& [name, part] :
             {std::pair("r.html", "=&lt;b&gt;Mixer"), {"r.html", "3 times in 1 min 30 s"}, {"r.csv", "'=<b>Mixer"}}) {
            BW_SUCCEEDS(writeShiftReport("night.bwl", incidents, {}, folder_.filePath(name)));
            BW_CONTAINS(readAll(folder_.filePath(name)), part);
        }
    }
};

BW_TEST(LogbookTest)

} // namespace bw::test::logbook_test

#include "logbook_test.moc"
