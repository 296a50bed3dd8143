#include "core/base/json.h"
#include "core/explain/project_diff.h"
#include "core/formats/demo.h"
#include "core/formats/project_text.h"
#include "tests/support/fms_rig.h"
#include "tests/support/projects.h"

#include <QTemporaryDir>

namespace bw::test::project_diff_test {
namespace {

using namespace core;

QString changesOf(const Project& first, const Project& second) {
    QStringList lines;
    std::ranges::transform(diffProjects(first, second), std::back_inserter(lines), &ProjectChange::text);
    return lines.join('\n');
}

} // namespace

class ProjectDiffTest : public QObject {
    Q_OBJECT

private slots:
    void aParameterIsNamedWithItsSlotAndLabels() {
        Project before = projectWith(demoGsd("BWRIO8.gsd"), {"16 DI 24 V", "8 DO 24 V 0.5 A", "4 AI U/I"});
        before.stations[1].name = "Filler";
        before.stations[1].dp.modules[2].parameters["Range of input 1"] = QString("4..20 mA");
        Project after = before;
        after.stations[1].dp.modules[2].parameters["Range of input 1"] = QString("0..10 V");
        QCOMPARE(changesOf(before, after), "Station 3 (Filler), slot 3: Range of input 1: 4..20 mA became 0..10 V");
    }

    void aModulePutInBetweenAndAMovedStationAreOneChangeEach() {
        const Project before = demoProject();
        Project after = before;
        auto& modules = stationAt(after, 8).dp.modules;
        modules.insert(modules.begin() + 1, {"8 DI 24 V"});
        stationAt(after, 9).address = 40;
        BW_CONTAINS(changesOf(before, after),
                    QRegularExpression(
                        "^Station 8 .*, slot 2: Module: 8 DI 24 V was added\nStation 40 .*: Address: 9 became 40$"));
        BW_CONTAINS(changesOf(after, before), "slot 2: Module: 8 DI 24 V was removed");
    }

    void aParameterIsStillComparedBetweenTwoNewModules() {
        const Project before = projectWith(demoGsd("BWRIO8.gsd"), {"8 DO 24 V 0.5 A", "4 AI U/I"});
        Project after = projectWith(demoGsd("BWRIO8.gsd"), {"8 DI 24 V", "8 DO 24 V 0.5 A", "4 AI U/I", "16 DI 24 V"});
        after.stations[1].dp.modules[2].parameters["Range of input 1"] = QString("4..20 mA");
        BW_CONTAINS(
            changesOf(before, after),
            QRegularExpression("^.*8 DI 24 V was added\n.*slot 3: Range of input 1: .*\n.*16 DI 24 V was added$"));
    }

    void modulesWithOneReferenceAndOtherBytesDiffer() {
        const GsdHandle gsd =
            slaveGsd("Modular_Station=1\nModule=\"A\" 0x10\n1\nEndModule\nModule=\"B\" 0x11\n1\nEndModule\n");
        BW_CONTAINS(changesOf(projectWith(gsd, {"A"}), projectWith(gsd, {"B"})), "Module: A became B");
    }

    void whatHasTheSameEffectIsNoChange() {
        const Project before = demoProject();
        Project after = before;
        std::reverse(after.stations.begin() + 2, after.stations.end());
        stationAt(after, 8).dp.master = 2;
        QCOMPARE(changesOf(before, after), "");
    }

    void crlEntriesAndObjectsAreKnownByTheirNumbers() {
        Project after = edited(fmsPair(), "1.scc=3");
        stationAt(after, 2).fms.objects.erase(stationAt(after, 2).fms.objects.begin());
        BW_CONTAINS(changesOf(fmsPair(), after),
                    QRegularExpression("^Station 1 .*, CREF 2: SCC: \\d became 3\nStation 2 .*, object 100: Object: "
                                       "Speed \\(simple\\) was removed$"));
    }

    void everyNumberAndSwitchOfTheFormatIsCompared() {
        const QTemporaryDir folder;
        writeAll(folder.filePath("sample.gsd"), readAll(samplePath("sample.gsd")));
        const Json sample = Json::parse(readAll(samplePath("format-1.json")).toStdString());
        const Project before = readProjectText(samplePath("format-1.json"))->project;
        const Json flat = sample.flatten();
        int tried = 0;
        for (const auto& [pointer, value] : flat.items()) {
            if (pointer == "/format" || !(value.is_number_integer() || value.is_boolean())) {
                continue;
            }
            Json changed = sample;
            changed[Json::json_pointer(pointer)] =
                value.is_boolean() ? Json(!value.get<bool>()) : Json(value.get<int>() + 1);
            const auto after = readProjectText(writeAll(folder.filePath("p.json"), changed.dump().c_str()));
            QVERIFY2(!changesOf(before, after->project).isEmpty(), pointer.c_str());
            ++tried;
        }
        QVERIFY(tried > 100);
    }
};

BW_TEST(ProjectDiffTest)

} // namespace bw::test::project_diff_test

#include "project_diff_test.moc"
