#pragma once

#include "app/cli/command.h"
#include "core/recover/adoption.h"

/// What the commands that make a project of what they have found have in common.
namespace bw::cli {

/// A command's own parameters, and then --gsd and the choices.
std::vector<Parameter> withAdoptionOptions(std::vector<Parameter> own);

/// Fails if that would cost a file, or --gsd has none; to be asked before the work.
Result<> checkAdoption(const QString& target, const Arguments& arguments);

/// Matches the slaves with GSD files, and writes the project.
Result<Report> adopt(core::FoundBus bus, const QString& target, const Arguments& arguments);

} // namespace bw::cli
