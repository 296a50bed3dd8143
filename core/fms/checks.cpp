#include "core/fms/checks.h"

#include "core/fms/flaws.h"

#include <algorithm>

namespace bw::core {
namespace {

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

Finding placeOf(const Station& station, const QString& label, const char* keyPrefix) {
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

void Flaws::Place::add(Severity severity, const char* rule, const char* key, const QString& message,
                       const Fix& fix) const {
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
    return {*this, placeOf(station, station.label(), "fms.")};
}

Flaws::Place Flaws::at(End end) {
    Finding where = placeOf(*end.station, compose(tr("%1, CREF %2"), end.station->label(), end->cref), "crl.");
    where.cref = end->cref;
    return {*this, where};
}

Flaws::Place Flaws::at(const Station& station, const FmsObject& object) {
    Finding where =
        placeOf(station, compose(tr("%1, object %2"), station.label(), object.description.index), "objects.");
    where.index = object.description.index;
    return {*this, where};
}

Findings checkFms(const Project& project) {
    Findings findings;
    for (auto& flaw : flawsOf(project).all) {
        findings.push_back(std::move(flaw.finding));
    }
    return findings;
}

bool applyFix(Project& project, const Finding& finding) {
    const Flaws flaws = flawsOf(project);
    const auto found = std::ranges::find(flaws.all, finding, &Flaws::Flaw::finding);
    if (found == flaws.all.end() || !finding.fixable) {
        return false;
    }
    found->fix.apply(project);
    return true;
}

Findings applyFixes(Project& project) {
    constexpr std::size_t kMostFixes = 1000;
    Findings fixed;
    while (fixed.size() < kMostFixes) {
        Flaws flaws = flawsOf(project);
        // Much else follows from a wrong type or user, and goes away with it.
        std::ranges::stable_partition(flaws.all, [](const Flaws::Flaw& flaw) {
            return flaw.finding.rule == "type-mismatch" || flaw.finding.rule == "user-mismatch";
        });
        // One that comes back has been undone by another, and is left to the user.
        const auto next = std::ranges::find_if(flaws.all, [&](const Flaws::Flaw& flaw) {
            return flaw.finding.severity == Severity::Error && flaw.finding.fixable &&
                   std::ranges::find(fixed, flaw.finding) == fixed.end();
        });
        if (next == flaws.all.end()) {
            break;
        }
        next->fix.apply(project);
        fixed.push_back(next->finding);
    }
    return fixed;
}

} // namespace bw::core
