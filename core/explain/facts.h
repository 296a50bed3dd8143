#pragma once

#include "core/compile/compile.h"
#include "core/model/field.h"

/// A project's settings in an engineer's words, for reports and comparisons alike.
namespace bw::core {

struct Fact {
    QString key; ///< the same for the same setting in another project
    QString name;
    QString value;
    bool isUsual = false;  ///< nobody has had to set it
    QString exact = value; ///< tells apart two values that have the same label
};

using Facts = std::vector<Fact>;

/// What has been set, and not what is calculated from it.
Facts busFacts(const Project& project);
/// Each bus parameter with its bits, its time and its reason.
std::vector<QStringList> timingRows(const Project& project, const BusTiming& bus);

QString textOf(StationKind kind);
/// Without its address, parameters, modules, CRL entries and objects.
Facts stationFacts(const Project& project, const Station& station);
/// These two: of the module at `position`, or else of the device.
Facts parameterFacts(const Station& station, std::optional<std::size_t> position);
Facts ioFacts(const Station& station, std::optional<std::size_t> position);

template <class T>
Facts factsOf(const T& record, const Fields<T>& fields) {
    const T usual{};
    Facts facts;
    for (const Field<T>& field : fields) {
        const QString value = field.get(record);
        facts.push_back({field.key, tr(field.title), value, value == field.get(usual)});
    }
    return facts;
}

} // namespace bw::core
