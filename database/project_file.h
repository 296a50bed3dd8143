#pragma once

#include "core/formats/project_text.h"
#include "core/session/connection.h"

namespace bw::database {

constexpr int kProjectLimitMegabytes = 256;

/// Opens a project file, project text (told apart by their content), or "demo". The file is never written to.
core::Result<core::LoadedProject> openProject(const QString& path);

/// The same, but fails if anything in the file would be left out by an error.
core::Result<core::LoadedProject> openWholeProject(const QString& path);

/// Whether it has the header of a project file that this version can read.
bool isProjectFile(const QString& path);

/// All or nothing: if it fails, or the program dies, the file is what it was before.
core::Result<> saveProject(const core::Project& project, const QString& path);

/// The bytes of a project file, and back. `shown` names them in a message.
core::Result<QByteArray> encodeProject(const core::Project& project);
core::Result<core::Project> decodeProject(const QByteArray& content, const QString& shown);

/// A project to simulate; the demo comes with its faults.
core::Result<core::Scenario> openScenario(const QString& path);

/// Reads what a "sim:" port names; "sim:" alone simulates the connection's project. A connection without a project
/// takes its names from the simulated one.
core::Result<core::Connection> prepare(core::Connection connection);

} // namespace bw::database
