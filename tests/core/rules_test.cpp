#include "core/base/rules.h"
#include "tests/support/testing.h"

#include <QRegularExpression>

namespace bw::test::rules_test {
namespace {

using core::RuleTopic;

/// The names in the first column of the tables in one section of the manual.
QStringList listedIn(const QString& page, const QString& heading) {
    const QString text = readAll(BUSWRIGHT_SOURCE_DIR "/docs/" + page);
    const QString section = text.section("\n## " + heading + '\n', 1).section("\n## ", 0, 0);
    static const QRegularExpression name("`([a-z0-9-]+)`");
    QStringList names;
    for (const QString& row : section.split('\n').filter(QRegularExpression("^\\| `"))) {
        for (const QRegularExpressionMatch& match : name.globalMatch(row.section('|', 1, 1))) {
            names << match.captured(1);
        }
    }
    return names;
}

std::pair<const char*, const char*> sectionOf(RuleTopic topic) {
    switch (topic) {
    case RuleTopic::ProjectText:
    case RuleTopic::Project: return {"project-files.md", "Checks"};
    case RuleTopic::FmsMismatch:
    case RuleTopic::Fms: return {"fms.md", "Checks"};
    case RuleTopic::GsdUpdate: return {"gsd-files.md", "Updating a station"};
    case RuleTopic::Traffic: return {"monitor.md", "Findings"};
    case RuleTopic::Capture: return {"bus-rules.md", "Captures and the monitor"};
    case RuleTopic::Ring: return {"bus-rules.md", "Our own station and the line"};
    case RuleTopic::Diagnosis: return {"bus-rules.md", "A slave's diagnosis"};
    case RuleTopic::Commissioning: return {"bus-rules.md", "Commissioning"};
    case RuleTopic::Recovery: break;
    }
    return {"bus-rules.md", "Making a project of what was found"};
}

} // namespace

class RulesTest : public QObject {
    Q_OBJECT

private slots:
    void theManualListsEveryRuleAndNoOther() {
        QStringList known;
        QStringList listed;
        for (const core::RuleInfo& rule : core::rules()) {
            const auto [page, heading] = sectionOf(rule.topic);
            const QStringList there = listedIn(page, heading);
            QVERIFY2(there.contains(rule.name), rule.name);
            QCOMPARE(core::AnyRule(rule.rule).name(), rule.name);
            known << rule.name;
            listed << there;
        }
        QCOMPARE(known.removeDuplicates(), 0);
        for (const QString& name : listed) {
            QVERIFY2(known.contains(name), qPrintable(name));
        }
    }
};

BW_TEST(RulesTest)

} // namespace bw::test::rules_test

#include "rules_test.moc"
