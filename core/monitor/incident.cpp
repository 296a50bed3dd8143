#include "core/monitor/incident.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

/// "12.5 s", "lasts", or "3 times in 4 min 10 s"
QString lengthText(const Incident& incident) {
    const Course& course = incident.course();
    if (!course.went) {
        return course.count > 1 ? compose(tr("%1 times, and lasts"), course.count) : tr("lasts");
    }
    const QString length = durationText(*course.went - course.came);
    return course.count > 1 ? compose(tr("%1 times in %2"), course.count, length) : length;
}

} // namespace

Finding logGap() {
    return {Severity::Note, Rule::LogGap, tr("Nobody was listening, so nothing is known of this time.")};
}

bool IncidentFilter::takes(const Incident& incident) const {
    const Course& course = incident.course();
    const auto isAbout = [this](const Finding& finding) { return finding.isAbout(*station); };
    return (!station || isAbout(incident.finding) || std::ranges::any_of(incident.finding.effects, isAbout)) &&
           (!since || !course.went || *course.went >= *since) && (!until || course.came <= *until);
}

QString stationsText(const Incident& incident) {
    const Finding& finding = incident.finding;
    if (!finding.stations.empty()) {
        return listText(finding.stations);
    }
    return finding.station ? toText(*finding.station) : tr("Bus");
}

QStringList incidentTitles() {
    return {tr("No."), tr("Came"), tr("Length"), tr("Station"), tr("What happened")};
}

QStringList cellsOf(const Incident& incident) {
    return {toText(incident.id), dateText(incident.course().came), lengthText(incident), stationsText(incident),
            incident.finding.message};
}

std::vector<QStringList> incidentRows(const std::vector<Incident>& incidents) {
    std::vector<QStringList> rows{incidentTitles()};
    std::ranges::transform(incidents, std::back_inserter(rows),
                           [](const Incident& incident) { return cellsOf(incident); });
    return rows;
}

Json toJson(const Incident& incident) {
    const Course& course = incident.course();
    Json json{{"id", incident.id},
              {"came", isoText(course.came)},
              {"went", course.went ? Json(isoText(*course.went)) : Json()}};
    json.update(toJson(Findings{incident.finding}).front());
    return json;
}

std::optional<Instant> parseInstant(const QString& text) {
    const QDateTime time = QDateTime::fromString(text.trimmed().replace(' ', 'T'), Qt::ISODateWithMs);
    return time.isValid() ? std::optional(instantOf(time)) : std::nullopt;
}

} // namespace bw::core
