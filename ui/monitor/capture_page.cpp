#include "ui/monitor/capture_page.h"

#include "core/monitor/capture_file.h"
#include "ui/common/background.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"

#include <QFileInfo>
#include <QProgressBar>
#include <QPushButton>

namespace bw::ui {

CapturePage::CapturePage(const Document& document, const QString& path) : TrafficPage(document) {
    setWindowTitle(QFileInfo(path).fileName());
    setWindowIcon(icon("log"));
    auto* progress = new QProgressBar;
    QPushButton* cancel = makeButton("cancelReading", tr("Cancel"), this, [this] { emit obsolete(); });
    addControls({progress, cancel});

    const auto store = std::make_shared<capture::Store>(core::kStoreLimit);
    const core::CaptureReading reading{
        [store](const capture::Telegram& telegram, int /*line*/) { store->append(telegram); },
        inbox_.feed<int>([progress](int percent) { progress->setValue(percent); }, core::Inbox::kNewestOnly),
        stop_.get_token()};
    inBackground(
        this, [=] { return readCapture(path, reading); },
        [=, this](const core::Result<core::CaptureFacts>& facts) {
            if (!facts) {
                emit failed(facts.error().message);
                emit obsolete();
                return;
            }
            progress->hide();
            cancel->hide();
            traffic().telegrams = std::move(*store);
            traffic().statistics = facts->statistics;
            restart(false);
            showTraffic(facts->findings);
        });
}

} // namespace bw::ui
