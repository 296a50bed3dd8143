#pragma once

#include "core/capture/telegram_log.h"
#include "ui/common/page.h"

namespace bw::ui {

class Document;

/// The telegrams of a hex log, each with its meaning.
class LogPage : public Page {
    Q_OBJECT

public:
    LogPage(const QString& name, core::TelegramLog log, const Document& document);
};

} // namespace bw::ui
