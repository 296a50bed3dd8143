#include "core/online/crl_download.h"
#include "core/online/fma7_jobs.h"
#include "core/online/fms_serving.h"
#include "core/project/text_format.h"
#include "tests/support/fms_rig.h"
#include "tests/support/online_rig.h"
#include "tests/support/projects.h"

#include <QTemporaryDir>

namespace bw::test {
namespace {

using namespace std::chrono_literals;
using core::CrlPlan;

constexpr Address kPartner(2);

/// Station 2 with CREF 2 changed, and a CREF 3 for anybody.
core::Project changed(const core::Project& project) {
    core::Project next = edited(project, "2.rcc=3 2.symbol=Füller");
    auto& entries = stationAt(next, 2).fms.crl.entries;
    entries.push_back(entries.back());
    entries.back().cref = 3;
    return edited(next, "2.3.local_sap=9 2.3.attribute=O 2.3.remote_address=all 2.3.remote_sap=all 2.3.symbol=Spare");
}

CrlPlan planFor(OnlineRig& rig, const lli::Crl& wanted, Address station = kPartner) {
    auto plan = rig.finish(core::planDownload(rig.online(), station, wanted));
    if (!plan) {
        qFatal("%s", qPrintable(plan.error().message));
    }
    return *plan;
}

std::optional<lli::Crl> stored(OnlineRig& rig, Address station = kPartner) {
    const auto report = rig.finish(readStation(rig.online(), station, core::StationReport::Crl));
    return report && report->crl && report->crl->isWhole() ? std::optional(report->crl->crl) : std::nullopt;
}

QString changesOf(const CrlPlan& plan) {
    QStringList lines;
    std::ranges::transform(plan.changes, std::back_inserter(lines), &core::CrlDifference::asChange);
    return lines.join('\n');
}

} // namespace

class CrlDownloadTest : public QObject {
    Q_OBJECT

private slots:
    void theChangesAreShownLoadedAndTakenBack() {
        const core::Project project = fmsPair("MSAC");
        const lli::Crl wanted = asRead(*changed(project).at(2));
        OnlineRig rig({project});
        const CrlPlan plan = planFor(rig, wanted);
        BW_CONTAINS(changesOf(plan), "CREF 2: RCC changes from 1 to 3.");
        BW_CONTAINS(changesOf(plan), "to Füller.");
        BW_CONTAINS(changesOf(plan), "CREF 3 is added: MSAC from SAP 9 to address all, SAP all.");
        QVERIFY(stored(rig) == plan.old);

        const auto loaded = rig.finish(download(rig.online(), plan));
        BW_SUCCEEDS(loaded);
        QVERIFY(stored(rig) == wanted);
        QVERIFY(rig.finish(readSap(rig.online(), kPartner, 9)).has_value());
        QVERIFY(rig.finish(download(rig.online(), plan.reversed())).has_value());
        QVERIFY(stored(rig) == asRead(*project.at(2)));
        QVERIFY(!rig.finish(readSap(rig.online(), kPartner, 9)).has_value());
    }

    void aLoadAbortsOpenConnectionsWhichThenOpenAgain() {
        const core::Project project = edited(fmsPair(), "1.0.auto_initiate_ms=100");
        OnlineRig rig({.project = project, .leftOut = 1}, 1);
        QStringList news;
        const auto stack = rig.finish(startFms(rig.online(), [&](const core::FmsNews& item) { news << item.text; }));
        QVERIFY(rig.runUntil([&] { return !news.isEmpty(); }));
        const auto loaded = rig.finish(download(rig.online(), planFor(rig, asRead(*changed(project).at(2)))));
        BW_SUCCEEDS(loaded);
        BW_CONTAINS(news.value(1), "CRL");
        QVERIFY(rig.runUntil([&] { return (*stack)->stateOf(2).phase == lli::Phase::Open; }));
        rig.perform(stopFms(rig.link(), *stack));
    }

    void aRefusalHalfwayNamesTheCrefAndLeavesAWayBack() {
        const core::Project project = fmsPair("MSAC");
        OnlineRig rig({project});
        const CrlPlan plan = planFor(rig, asRead(*edited(changed(project), "2.3.type=MMAC").at(2)));
        const auto loaded = rig.finish(download(rig.online(), plan));
        BW_CONTAINS(loaded.error().message, "refuses to load CREF 3");
        BW_CONTAINS(loaded.error().message, "do not suit this station");
        QVERIFY(core::mayHaveChanged(loaded.error()));
        QCOMPARE(rulesOf(planFor(rig, plan.wanted).notes), "crl-broken");
        QVERIFY(rig.finish(download(rig.online(), plan.reversed())).has_value());
        QVERIFY(stored(rig) == plan.old);
    }

    void aListThatHasChangedMeanwhileIsLeftAlone() {
        const core::Project project = fmsPair("MSAC");
        OnlineRig rig({project});
        const CrlPlan ours = planFor(rig, asRead(*changed(project).at(2)));
        const CrlPlan theirs = planFor(rig, asRead(*edited(project, "2.rcc=2").at(2)));
        QVERIFY(rig.finish(download(rig.online(), theirs)).has_value());
        const auto loaded = rig.finish(download(rig.online(), ours));
        BW_CONTAINS(loaded.error().message, "has been given another list since it was read");
        QVERIFY(!core::mayHaveChanged(loaded.error()));
        QVERIFY(stored(rig) == theirs.wanted);
    }

    void deletingAListSparesTheWayToLoadTheNext() {
        core::Project project = fmsPair("MSAC");
        OnlineRig rig({project});
        stationAt(project, 2).fms.crl.entries.clear();
        const CrlPlan plan = planFor(rig, asRead(*project.at(2)));
        BW_CONTAINS(plan.effect(), "will have its CRL deleted");
        QVERIFY(rig.finish(download(rig.online(), plan)).has_value());
        QCOMPARE(stored(rig).value().entries.size(), 1);
        QVERIFY(rig.finish(download(rig.online(), plan.reversed())).has_value());
        QVERIFY(stored(rig) == plan.old);
    }

    void ourOwnStationIsLoadedLocally() {
        const core::Project project = fmsPair("MSAC");
        OnlineRig rig({.project = project, .slavesOnly = true}, 1);
        const CrlPlan plan = planFor(rig, asRead(*project.at(1)), Address(1));
        const auto loaded = rig.finish(download(rig.online(), plan));
        BW_SUCCEEDS(loaded);
        QVERIFY(stored(rig, Address(1)) == plan.wanted);
        QCOMPARE(rig.telegrams, 0);
    }

    void theKeptListIsAProjectThatLoadsTheSame() {
        const QTemporaryDir folder;
        OnlineRig rig({changed(fmsPair())});
        const CrlPlan plan = planFor(rig, asRead(*fmsPair().at(2)));
        const QString path = folder.filePath("old.json");
        QVERIFY(plan.keepOld(path).has_value());
        QVERIFY(asRead(*core::readProjectText(path).value().project.at(2)) == plan.old);
        BW_CONTAINS(plan.keepOld(path).error().message, "may be the only copy of an earlier list");
    }

    void anUploadKeepsWhatFma7DoesNotCarry() {
        core::Project project = edited(fmsPair("MSAC"), "1.job_timer_ms=700 1.0.password=7");
        const core::Project before = project;
        upload(project, 1, true, asRead(*before.at(1)));
        QVERIFY(project.at(1)->fms == before.at(1)->fms);
        upload(project, 1, true, asRead(*edited(before, "1.scc=2").at(1)));
        QVERIFY(project.at(1)->fms == edited(before, "1.scc=2").at(1)->fms);
    }

    void aListIsCheckedBeforeItIsLoaded() {
        const auto rules = [](const char* changes) {
            const core::Project project = edited(fmsPair("MSAC"), changes);
            return rulesOf(checkDownload(project, *project.at(2), fma7::Origin::Remote));
        };
        QCOMPARE(rules(""), "");
        QCOMPARE(rules("2.cref=4"), "cref-gap");
        BW_CONTAINS(rules("1.scc=3"), "-mismatch");
    }

    void aDownloadCutAtAnyTelegramLeavesAWayBack_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<bool>("weAreKilled");
        QTest::newRow("a slave's cable") << "MSAC" << false;
        QTest::newRow("a master's cable") << "MMAC" << false;
        QTest::newRow("we die, with a slave") << "MSAC" << true;
        QTest::newRow("we die, with a master") << "MMAC" << true;
    }
    void aDownloadCutAtAnyTelegramLeavesAWayBack() {
        QFETCH(QString, type);
        QFETCH(bool, weAreKilled);
        const core::Project project = fmsPair(type);
        const lli::Crl wanted = asRead(*changed(project).at(2));
        std::map<QString, int> endings;
        for (int cut = 0; !endings.contains("not cut"); ++cut) {
            OnlineRig rig({.project = project, .leftOut = 1});
            const CrlPlan plan = planFor(rig, wanted);
            const int last = rig.telegrams + cut;
            std::optional loading(download(rig.online(), plan));
            rig.runUntil([&] { return loading->done() || rig.telegrams > last; });
            if (loading->done()) {
                ++endings["not cut"];
            }
            std::optional<core::Result<Done>> told;
            if (weAreKilled) {
                loading.reset();
                rig.restart();
            } else {
                rig.command("unplug 2");
                told = rig.finish(std::move(*loading));
                rig.command("plug 2");
            }

            const auto found = stored(rig);
            const QString otherwise = found == plan.old ? "old" : "neither";
            const QString ending = found == wanted ? "new" : otherwise;
            const QByteArray place = core::compose("cut at %1, with %2 in place", cut, ending).toUtf8();
            ++endings[ending];
            QVERIFY2(!told || (*told ? ending == "new" : ending == "old" || core::mayHaveChanged(told->error())),
                     place);
            const auto restored = rig.finish(download(rig.online(), plan.reversed()));
            QVERIFY2(restored, place + ": " + (restored ? QString() : restored.error().message).toUtf8());
            QVERIFY2(stored(rig) == plan.old, place);
        }
        qInfo("old %d, neither %d, new %d", endings["old"], endings["neither"], endings["new"]);
        QVERIFY(endings["old"] > 0 && endings["neither"] > 0 && endings["new"] > 0);
    }
};

BW_TEST(CrlDownloadTest)

} // namespace bw::test

#include "crl_download_test.moc"
