#include "core/explain/project_diff.h"

#include "core/explain/facts.h"
#include "core/model/fms_fields.h"

namespace bw::core {
namespace {

using Kind = ProjectChange::Kind;
using Changes = std::vector<ProjectChange>;

/// Pairs of an item in the earlier project and the same item in the later one. A missing side is null.
template <class T>
using Pairs = std::vector<std::pair<const T*, const T*>>;

/// Pairs items that have the same mark, trying each function of `marks` in turn. An empty mark matches nothing.
template <class T>
Pairs<T> pairUp(const std::vector<T>& before, const std::vector<T>& after,
                const std::vector<std::function<QString(const T&)>>& marks) {
    Pairs<T> pairs;
    pairs.reserve(before.size());
    for (const T& thing : before) {
        pairs.emplace_back(&thing, nullptr);
    }
    std::vector<bool> isTaken(after.size());
    for (const auto& markOf : marks) {
        std::multimap<QString, std::size_t> free;
        for (std::size_t position = 0; position < after.size(); ++position) {
            if (const QString mark = markOf(after[position]); !isTaken[position] && !mark.isEmpty()) {
                free.emplace(mark, position);
            }
        }
        for (auto& [earlier, later] : pairs) {
            const QString mark = markOf(*earlier);
            if (const auto found = free.lower_bound(mark); !later && found != free.end() && found->first == mark) {
                later = &after[found->second];
                isTaken[free.extract(found).mapped()] = true;
            }
        }
    }
    for (std::size_t position = 0; position < after.size(); ++position) {
        if (!isTaken[position]) {
            pairs.emplace_back(nullptr, &after[position]);
        }
    }
    return pairs;
}

/// A place in the projects, at which changes are noted.
struct Site {
    Changes& changes;
    QString where;
    Finding place{};

    Site within(const QString& pattern, std::optional<int> Finding::* member, int number, const char* key) const {
        Site inner{changes, where + ", " + compose(pattern, number), place};
        inner.place.*member = number;
        inner.place.key = key;
        return inner;
    }

    void note(const QString& what, const std::optional<QString>& before, const std::optional<QString>& after) const {
        const Kind unlessAdded = after ? Kind::Changed : Kind::Removed;
        changes.push_back({before ? unlessAdded : Kind::Added, where, what, before.value_or(QString()),
                           after.value_or(QString()), place});
    }

    void compare(const Facts& before, const Facts& after) const {
        for (const auto& [earlier, later] : pairUp<Fact>(before, after, {&Fact::key})) {
            if (!earlier || !later) {
                const Fact& only = earlier ? *earlier : *later;
                if (!only.isUsual) {
                    note(only.name, earlier ? std::optional(only.value) : std::nullopt,
                         later ? std::optional(only.value) : std::nullopt);
                }
            } else if (earlier->exact != later->exact) {
                const auto shown = [alike = earlier->value == later->value](const Fact& fact) {
                    return alike ? compose("%1 (%2)", fact.value, fact.exact) : fact.value;
                };
                note(later->name, shown(*earlier), shown(*later));
                changes.back().place.key = place.key.isEmpty() ? later->key : place.key;
            }
        }
    }
};

/// A key for each module's type that depends neither on the GSD file's language nor on the module's settings.
std::vector<QString> kindsOf(const Station& station) {
    std::vector<QString> kinds;
    kinds.reserve(station.dp.modules.size());
    for (const PluggedModule& plugged : station.dp.modules) {
        const gsd::Module* module = station.gsd ? plugged.findIn(station.gsd->device) : nullptr;
        const QString name = module && module->reference ? toText(*module->reference) : plugged.name;
        kinds.push_back(compose("%1 %2 %3", station.ident().value_or(-1), name, module ? module->cfg : Bytes()));
    }
    return kinds;
}

struct Step {
    std::optional<std::size_t> from{};
    std::optional<std::size_t> to{};
    bool isKept = false;
};

/// Keeps as many modules paired as it can, so that one which is put in between is one change.
std::vector<Step> alignModules(const Station& before, const Station& after) {
    constexpr std::size_t kFarthest = 256; // more than a station holds; beyond it they are paired by position
    const std::vector<QString> earlier = kindsOf(before);
    const std::vector<QString> later = kindsOf(after);
    const auto worthOf = [&](std::size_t from, std::size_t to) {
        if (earlier[from] != later[to]) {
            return 1;
        }
        return before.dp.modules[from] == after.dp.modules[to] ? 5 : 4;
    };
    // `best[from][to]` is the highest score for pairing the modules from these two positions on.
    const std::size_t rows = std::min(earlier.size(), kFarthest);
    const std::size_t columns = std::min(later.size(), kFarthest);
    std::vector best(rows + 1, std::vector<int>(columns + 1));
    for (std::size_t from = rows; from-- > 0;) {
        for (std::size_t to = columns; to-- > 0;) {
            best[from][to] =
                std::max({best[from + 1][to + 1] + worthOf(from, to), best[from + 1][to], best[from][to + 1]});
        }
    }
    std::vector<Step> steps;
    for (std::size_t from = 0, to = 0; from < earlier.size() || to < later.size();) {
        const bool areBoth = from < earlier.size() && to < later.size();
        if (areBoth &&
            (from >= rows || to >= columns || best[from][to] == best[from + 1][to + 1] + worthOf(from, to))) {
            steps.push_back({from, to, earlier[from] == later[to]});
            ++from;
            ++to;
        } else if (areBoth ? best[from][to] == best[from + 1][to] : from < earlier.size()) {
            steps.push_back({.from = from++});
        } else {
            steps.push_back({.to = to++});
        }
    }
    return steps;
}

void compareModules(const Site& site, const Station& before, const Station& after) {
    const auto nameAt = [](const Station& station, std::optional<std::size_t> position) {
        return position ? std::optional(station.dp.modules[*position].name) : std::nullopt;
    };
    for (const auto& [from, to, isKept] : alignModules(before, after)) {
        const Site slot = site.within(tr("slot %1"), &Finding::slot,
                                      to ? after.slotNumber(*to) : before.slotNumber(*from), "modules");
        if (isKept) {
            slot.compare(parameterFacts(before, from), parameterFacts(after, to));
            slot.compare(ioFacts(before, from), ioFacts(after, to));
        } else {
            slot.note(tr("Module"), nameAt(before, from), nameAt(after, to));
        }
    }
}

/// How the CRL entries, or the objects, are known and named.
template <class T>
struct Records {
    const Fields<T>& fields;
    QString what;
    QString pattern;
    std::optional<int> Finding::* member;
    const char* key;
    std::function<QString(const T&)> summaryOf;

    void compare(const Site& site, const std::vector<T>& before, const std::vector<T>& after) const {
        const auto& numberOf = fields.front().get;
        for (const auto& [earlier, later] : pairUp<T>(before, after, {numberOf})) {
            const Site record = site.within(pattern, member, numberOf(later ? *later : *earlier).toInt(), key);
            if (earlier && later) {
                record.compare(factsOf(*earlier, fields), factsOf(*later, fields));
            } else {
                record.note(what, earlier ? std::optional(summaryOf(*earlier)) : std::nullopt,
                            later ? std::optional(summaryOf(*later)) : std::nullopt);
            }
        }
    }
};

void compareFms(const Site& site, const FmsStation& before, const FmsStation& after) {
    const auto ofEntry = [](const lli::Entry& entry) {
        return compose(tr("%1 with station %2"), nameOf(entry.type),
                       fieldOf(entryFields(), "remote_address").get(entry));
    };
    const auto ofObject = [](const FmsObject& object) {
        return compose("%1 (%2)", object.description.name, nameOf(object.description.kind)).trimmed();
    };
    Records<lli::Entry>{entryFields(), tr("CRL entry"), tr("CREF %1"), &Finding::cref, "crl", ofEntry}.compare(
        site, before.crl.entries, after.crl.entries);
    Records<FmsObject>{objectFields(), tr("Object"), tr("object %1"), &Finding::index, "objects", ofObject}.compare(
        site, before.objects, after.objects);
}

Pairs<Station> pairStations(const Project& before, const Project& after) {
    const auto byPlace = [](const Station& station) { return keyOf(station.kind) + toText(station.address); };
    const auto byName = [](const Station& station) {
        return station.name.isEmpty() ? QString() : keyOf(station.kind) + station.name;
    };
    const auto byBoth = [&](const Station& station) { return byPlace(station) + ' ' + station.name; };
    const auto byMake = [](const Station& station) {
        return compose("%1 %2 %3 %4", keyOf(station.kind), station.ident().value_or(-1), layOut(station).cfg,
                       station.name);
    };
    auto pairs = pairUp<Station>(before.stations, after.stations, {byBoth, byName, byPlace, byMake});
    std::ranges::stable_sort(pairs, {},
                             [](const auto& pair) { return (pair.second ? pair.second : pair.first)->address; });
    return pairs;
}

} // namespace

QString ProjectChange::text() const {
    const auto shown = [](const QString& value) { return value.isEmpty() ? tr("nothing") : value; };
    const std::array patterns{tr("%1 was added"), tr("%1 was removed")};
    const QString change = kind == Kind::Changed ? compose(tr("%1 became %2"), shown(before), shown(after))
                                                 : compose(patterns.at(static_cast<std::size_t>(kind)), before + after);
    return compose("%1: %2: %3", where, what, change);
}

QString keyOf(ProjectChange::Kind kind) {
    constexpr std::array kKeys{"added", "removed", "changed"};
    return kKeys.at(static_cast<std::size_t>(kind));
}

std::vector<ProjectChange> diffProjects(const Project& before, const Project& after) {
    Changes changes;
    Site{changes, tr("Bus")}.compare(busFacts(before), busFacts(after));
    for (const auto& [earlier, later] : pairStations(before, after)) {
        const Station& station = later ? *later : *earlier;
        Site site{changes, station.label(), {.station = station.address}};
        site.place.stationId = later ? std::optional(later->id) : std::nullopt;
        if (!earlier || !later) {
            const std::optional kind = textOf(station.kind);
            site.note(tr("Station"), earlier ? kind : std::nullopt, later ? kind : std::nullopt);
            continue;
        }
        site.compare({{"address", tr("Address"), toText(earlier->address)}},
                     {{"address", tr("Address"), toText(later->address)}});
        site.compare(stationFacts(before, *earlier), stationFacts(after, *later));
        site.compare(parameterFacts(*earlier, std::nullopt), parameterFacts(*later, std::nullopt));
        site.compare(ioFacts(*earlier, std::nullopt), ioFacts(*later, std::nullopt));
        compareModules(site, *earlier, *later);
        compareFms(site, earlier->fms, later->fms);
    }
    return changes;
}

} // namespace bw::core
