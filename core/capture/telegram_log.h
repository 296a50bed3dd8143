#pragma once

#include "core/base/result.h"
#include "core/project/project.h"
#include "protocol/capture/telegrams.h"

namespace bw::core {

constexpr int kLogLimitMegabytes = 32;

struct TelegramLog {
    std::vector<capture::Telegram> telegrams;
    Findings findings;
};

/// Reads a hex log. Fails for a file that holds no bytes in hex.
Result<TelegramLog> readTelegramLog(const QString& path);

/// What a telegram says, in one line. With a project, a diagnosis is given in the words of its GSD file.
QString meaningOf(const capture::Telegram& telegram, const Project* project);

/// What to try when bytes arrive that are no telegrams.
QString garbageAdvice();

} // namespace bw::core
