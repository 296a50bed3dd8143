#pragma once

#include "core/model/project.h"

namespace bw::core {

/// Release 0.1.0 read every GSD file that is not Unicode as Western or Cyrillic, and stored the names of modules,
/// parameters and labels as it read them. Spells those as the files are read now.
void mendOlderSpelling(Project& project);

} // namespace bw::core
