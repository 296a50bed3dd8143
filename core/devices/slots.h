#pragma once

#include "gsd/device.h"

/// What a GSD file says about the slots of a modular slave. Positions count from 0.
namespace bw::core {

/// How many of the first slots hold presets that cannot be moved or removed.
std::size_t pinnedSlots(const gsd::Device& device);
/// A slot that the file says nothing about takes any module.
bool fitsSlot(const gsd::Device& device, std::size_t position, const gsd::Module& module);

} // namespace bw::core
