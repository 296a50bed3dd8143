#include "tests/support/projects.h"

#include "core/edit/new_stations.h"

namespace bw::test {

core::GsdHandle slaveGsd(const QByteArray& body) {
    return core::makeGsd("test.gsd", "#Profibus_DP\nModel_Name=\"Test\"\nIdent_Number=0x1234\n1.5M_supp=1\n" + body);
}

core::GsdHandle demoGsd(const QString& name) {
    return core::loadGsd(":/demo/" + name).value();
}

core::Project projectWith(const core::GsdHandle& gsd, const QStringList& modules) {
    core::Project project = core::newProject();
    core::Station slave = core::newStation(project, gsd);
    for (const QString& name : modules) {
        slave.dp.modules.push_back({name});
    }
    project.add(slave);
    return project;
}

QString rulesOf(const core::Findings& findings) {
    QStringList rules;
    std::ranges::transform(findings, std::back_inserter(rules),
                           [](const core::Finding& finding) { return finding.rule.name(); });
    return rules.join(' ');
}

QString textOf(const core::Findings& findings) {
    QStringList lines;
    std::ranges::transform(findings, std::back_inserter(lines), &core::Finding::message);
    return lines.join('\n');
}

} // namespace bw::test
