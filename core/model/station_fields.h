#pragma once

#include "core/model/field.h"
#include "core/model/project.h"

namespace bw::core {

/// The members of Station::place, by their keys in the text format.
const Fields<Station>& placeFields();
/// Every key of a station that takes one value, with those of its place. An empty text restores a setting's default.
const Fields<Station>& settingFields();
/// The members of Project::imprint.
const Fields<Project>& imprintFields();

} // namespace bw::core
