#pragma once

#include "core/model/project.h"

/// A project as JSON, for people, scripts and git. docs/project-files.md describes it.
namespace bw::core {

constexpr int kTextFormat = 1;
constexpr int kProjectTextLimitMegabytes = 32;

struct LoadedProject {
    Project project;
    /// What could not be taken over. After an error, the project lacks something that the file has.
    Findings findings{};
};

/// Fails only for a file that is no project at all.
Result<LoadedProject> readProjectText(const QString& path);

/// Writes the project, and its GSD files beside it. A GSD file is renamed if a different file has its name.
Result<> writeProjectText(const Project& project, const QString& path);

} // namespace bw::core
