#pragma once

#include "core/base/files.h"
#include "core/formats/project_text.h"
#include "core/session/connection.h"

namespace bw::database {

constexpr int kProjectLimitMegabytes = 256;

/// Opens a project file, project text (told apart by their content), or "demo". The file is never written to.
core::Result<core::LoadedProject> openProject(const QString& path);

/// Opens a project like `openProject`, but fails if an error would leave out part of the file.
core::Result<core::LoadedProject> openWholeProject(const QString& path);

/// Whether the file has the header of a project file that this version can read.
bool isProjectFile(const QString& path);

/// Saves atomically: if saving fails or the program dies, the file keeps its old content.
core::Result<> saveProject(const core::Project& project, const QString& path,
                           core::MayReplace may = core::MayReplace::SameKind);

/// Convert a project to the bytes of a project file, and back. `shown` is the file name to use in error messages.
core::Result<QByteArray> encodeProject(const core::Project& project);
core::Result<core::Project> decodeProject(const QByteArray& content, const QString& shown);

/// Opens a project for simulation. The demo project comes with its simulated faults.
core::Result<core::Scenario> openScenario(const QString& path);

/// Loads the project that a "sim:" port names; "sim:" alone simulates the connection's own project. A connection
/// without a project takes its station names from the simulated one.
core::Result<core::Connection> prepare(core::Connection connection);

} // namespace bw::database
