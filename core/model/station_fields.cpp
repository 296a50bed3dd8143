#include "core/model/station_fields.h"

#define N(text) QT_TRANSLATE_NOOP("bw::core", text)

namespace bw::core {
namespace {

using Make = FieldMaker<Station>;

} // namespace

const Fields<Station>& placeFields() {
    const auto in = [](auto member) { return [=](auto& station) -> auto& { return station.place.*member; }; };
    static const Fields<Station> fields{
        Make::text({"location", N("Location"), N("Where to find it, such as the hall and the cabinet.")},
                   in(&Place::location)),
        Make::text({"comment", N("Comment"), N("Any text for the report.")}, in(&Place::comment)),
        Make::number({"cable_position", N("Position on the cable"),
                      N("1 for the station at one end of the cable, 2 for the next, and so on. With these, Buswright "
                        "can say where the cable is broken.")},
                     in(&Place::cablePosition), 1, 9999),
        Make::number({"cable_m", N("Cable before it, in m"),
                      N("The length of the cable from the station or repeater before it.")},
                     in(&Place::cableMetres), 0, 9999),
        Make::flag({"repeater_before", N("Repeater before it"),
                    N("A repeater stands just after the station before it, so a new segment starts.")},
                   in(&Place::repeaterBefore))};
    return fields;
}

} // namespace bw::core

#undef N
