#include "ui/monitor/capture_page.h"

#include "core/base/text.h"
#include "core/captures/capture_file.h"
#include "core/monitor/capture_diagnosis.h"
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

CapturePage::CapturePage(const Document& document, const QString& path, std::optional<core::Instant> atTime)
    : TrafficPage(document), path_(path) {
    setWindowTitle(QFileInfo(path).fileName());
    setWindowIcon(icon("log"));
    auto* progress = new QProgressBar;
    QPushButton* cancel = makeButton("cancelReading", tr("Cancel"), this, [this] { emit obsolete(); });
    QPushButton* logging = makeButton("logCapture", tr("Add to a logbook…"), this, [this] { addToLogbook(); });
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
            facts_ = *facts;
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
            if (atTime) {
                showTime(*atTime);
            }
        });
}

void CapturePage::onNamesFound() {
    if (!facts_) {
        return;
    }
    std::exchange(judging_, {}).request_stop();
    const core::CaptureJudging judging{.plan = std::make_shared<core::Project>(plan()),
                                       .names = std::make_shared<core::Project>(traffic().names->project()),
                                       .stop = judging_.get_token()};
    inBackground(
        this, [path = path_, facts = *facts_, judging] { return diagnoseCapture(path, facts, judging); },
        [this, stop = judging.stop](const core::Result<core::Faults>& faults) {
            if (stop.stop_requested()) {
                return;
            }
            if (faults) {
                traffic().faults = std::make_shared<const core::Faults>(*faults);
                conclude();
            } else if (!traffic().faults) { // Else the file has gone since, and its faults are still known.
                emit failed(faults.error().message);
            }
        });
}

void CapturePage::addToLogbook() {
    const auto add = [path = path_, facts = *facts_, plan = plan(),
                      names = traffic().names->project()](const QString& file) -> core::Result<> {
        const database::Logbook logbook(file);
        BW_TRY_VALUE(const core::LogSink log, logbook.openForWriting());
        BW_TRY_VALUE(const bool isLogged, logbook.hasCapture(facts.fingerprint));
        if (isLogged) {
            return core::failure(
                core::compose(tr("%1 has this capture already, so nothing was added."), QFileInfo(file).fileName()));
        }
        BW_TRY(diagnoseCapture(path, facts,
                               {std::make_shared<core::Project>(plan), std::make_shared<core::Project>(names), log}));
        return {};
    };
    chooseFiles(this, {FileRequest::Mode::Append, tr("Add the incidents to a logbook"), logbookFilter(), "line.bwl"},
                [this, add](const QStringList& paths) {
                    inBackground(
                        this, [=] { return add(paths.front()); },
                        [this, paths](const core::Result<>& added) {
                            if (added) {
                                emit logged(paths.front());
                            } else {
                                emit failed(added.error().message);
                            }
                        });
                });
}

} // namespace bw::ui
