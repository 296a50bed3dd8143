#pragma once

#include "core/io/io_map.h"
#include "core/project/json_reader.h"

/// Addresses and signals in project text.
namespace bw::core {

IoMap readIo(JsonReader& owner);
void writeIo(Json& owner, const IoMap& io);

} // namespace bw::core
