#include "app/interrupts.h"

#include <atomic>

namespace bw {
namespace {

std::atomic<bool> interruption;

} // namespace

bool interrupted() {
    return interruption;
}

void interrupt() {
    interruption = true;
}

} // namespace bw
