#pragma once

#include "core/model/field.h"
#include "core/model/project.h"

namespace bw::core {

/// The members of Station::place, by their keys in the text format.
const Fields<Station>& placeFields();

} // namespace bw::core
