#pragma once

#include "core/formats/json_reader.h"
#include "core/model/project.h"

/// The keys of project text that have no column in the project file. That file keeps them as JSON, through these same
/// functions, so a new key needs no new format.
namespace bw::core {

void readExtraKeys(JsonReader& json, Station& station);
void writeExtraKeys(Json& json, const Station& station);

void readExtraKeys(JsonReader& json, Project& project);
void writeExtraKeys(Json& json, const Project& project);

void readExtraKeys(JsonReader& json, Signal& signal);
void writeExtraKeys(Json& json, const Signal& signal);

} // namespace bw::core
