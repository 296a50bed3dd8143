#pragma once

#include "core/formats/json_reader.h"
#include "core/model/project.h"

/// The FMS keys of a station in the text format.
namespace bw::core {

void readFms(JsonReader& json, Station& station);
void writeFms(Json& json, const Station& station);

/// The CRL's header, with the keys that a station has for it in the text format.
Json headerJson(const lli::Crl& crl);
Json toJson(const lli::Entry& entry);
Json toJson(const FmsObject& object);

} // namespace bw::core
