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

/// Writes the GSD files beside it, under other names where theirs are taken by different files.
Result<> writeProjectText(const Project& project, const QString& path);

} // namespace bw::core
