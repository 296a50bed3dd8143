#pragma once

#include "core/formats/json_reader.h"
#include "core/model/io_map.h"

/// Addresses and signals in project text.
namespace bw::core {

IoMap readIo(JsonReader& owner);
void writeIo(Json& owner, const IoMap& io);

} // namespace bw::core
