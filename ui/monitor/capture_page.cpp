#include "ui/monitor/capture_page.h"

#include "core/base/text.h"
#include "core/monitor/capture_file.h"
#include "database/logbook.h"
#include "ui/common/background.h"
#include "ui/common/document.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QFileInfo>
#include <QProgressBar>
#include <QPushButton>

namespace bw::ui {

CapturePage::CapturePage(const Document& document, const QString& path) : TrafficPage(document) {
    setWindowTitle(QFileInfo(path).fileName());
    setWindowIcon(icon("log"));
    auto* progress = new QProgressBar;
    QPushButton* cancel = makeButton("cancelReading", tr("Cancel"), this, [this] { emit obsolete(); });
    QPushButton* logging = makeButton("logCapture", tr("Add to a logbook…"), this, [=, this] { addToLogbook(path); });
    addControls({progress, cancel, logging});
    logging->hide();

    const auto store = std::make_shared<capture::Store>(core::kStoreLimit);
    const core::CaptureReading reading{
        [store](const capture::Telegram& telegram, int /*line*/) { store->append(telegram); },
        inbox_.feed<int>([progress](int percent) { progress->setValue(percent); }, core::Inbox::kNewestOnly),
        stop_.get_token(),
        std::ranges::all_of(document.project().stations, &core::Station::isMaster)
            ? std::nullopt
            : std::optional(document.project().rate),
        {},
        document.project().wire.values};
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
            core::Findings remarks = facts->findings;
            if (const std::int64_t dropped = traffic().telegrams.begin(); dropped > 0) {
                remarks.push_back({core::Severity::Warning, core::Rule::CaptureTooLarge,
                                   core::compose(tr("The window lists at most %1 MB of telegrams, so the first %2 are "
                                                    "left out. The statistics and findings count them."),
                                                 core::kStoreLimit / core::kMegabyte, dropped)});
            }
            showTraffic(remarks);
            logging->show();
        });
}

void CapturePage::addToLogbook(const QString& path) {
    chooseFiles(this, {FileRequest::Mode::Append, tr("Add the incidents to a logbook"), logbookFilter(), "line.bwl"},
                [=, this](const QStringList& paths) {
                    inBackground(
                        this,
                        [=, facts = core::CaptureFacts{traffic().statistics},
                         names = traffic().names->project()]() -> core::Result<> {
                            BW_TRY_VALUE(const auto sink, database::Logbook(paths.front()).openForWriting());
                            return logCapture(path, facts, names, sink);
                        },
                        [=, this](const core::Result<>& added) {
                            if (added) {
                                emit logged(paths.front());
                            } else {
                                emit failed(added.error().message);
                            }
                        });
                });
}

} // namespace bw::ui
