#include "core/compile/fms_checks.h"

#include "core/compile/fms_flaws.h"

#include <algorithm>

namespace bw::core {
namespace {

Finding findingAt(const Station& station, const QString& label, const char* keyPrefix) {
    return {.message = label, .station = station.address, .stationId = station.id, .key = keyPrefix};
}

} // namespace

Fix Fix::set(End end, const char* key, const QString& value) {
    if (end.entry == impliedEntryOf(*end.station)) {
        return {};
    }
    const auto& field = fieldOf(entryFields(), key);
    return {compose(tr("set %1 to %2 at station %3, CREF %4"), tr(field.title), value, end.station->address, end->cref),
            [&field, value, id = end.station->id, position = end.entry - end.station->fms.crl.entries.data()](
                Project& project) { field.set(project.find(id)->fms.crl.entries.at(position), value); }};
}

Fix Fix::set(const Station& station, const char* key, const QString& value) {
    const auto& field = fieldOf(stationFields(), key);
    return {compose(tr("set %1 to %2 at station %3"), tr(field.title), value, station.address),
            [&field, value, id = station.id](Project& project) { field.set(project.find(id)->fms, value); }};
}

Fix Fix::operator+(const Fix& next) const {
    if (!apply || !next.apply) {
        return apply ? *this : next;
    }
    return {compose(tr("%1, and %2"), text, next.text), [first = apply, second = next.apply](Project& project) {
                first(project);
                second(project);
            }};
}

void Flaws::Place::add(Severity severity, Rule rule, const char* key, const QString& message, const Fix& fix) const {
    Finding finding = where_;
    finding.severity = severity;
    finding.rule = rule;
    finding.message += ": " + message;
    finding.key += key;
    finding.fixable = fix.apply != nullptr;
    finding.advice = finding.fixable ? compose(tr("Fix: %1."), fix.text) : QString();
    flaws_->all.push_back({finding, fix});
}

QString Flaws::Place::rangeText(const FieldInfo& field, std::int64_t number) {
    const QStringList allowed =
        QStringList{compose(tr("from %1 to %2"), field.range->first, field.range->second)} + field.words;
    return compose(tr("%1 is %2, and must be %3."), tr(field.title), number, allowed.join(tr(" or ")));
}

Flaws::Place Flaws::at(const Station& station) {
    return {*this, findingAt(station, station.label(), "fms.")};
}

Flaws::Place Flaws::at(End end) {
    Finding where = findingAt(*end.station, compose(tr("%1, CREF %2"), end.station->label(), end->cref), "crl.");
    where.cref = end->cref;
    return {*this, where};
}

Flaws::Place Flaws::at(const Station& station, const FmsObject& object) {
    Finding where =
        findingAt(station, compose(tr("%1, object %2"), station.label(), object.description.index), "objects.");
    where.index = object.description.index;
    return {*this, where};
}

Flaws flawsOf(const Project& project) {
    Flaws flaws;
    const std::vector<Pairing> pairings = pairingsOf(project);
    for (const Station* station : project.byAddress()) {
        if (station->speaksFms()) {
            checkCrl(*station, pairings, flaws);
            checkObjects(*station, flaws);
        }
    }
    checkPairings(project, pairings, flaws);
    return flaws;
}

Findings checkFms(const Project& project) {
    Findings findings;
    for (auto& flaw : flawsOf(project).all) {
        findings.push_back(std::move(flaw.finding));
    }
    return findings;
}

} // namespace bw::core
