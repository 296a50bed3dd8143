#include "ui/online/job_runner.h"

#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"

#include <QGridLayout>
#include <QProgressBar>
#include <QPushButton>

namespace bw::ui {

JobRunner::JobRunner(OnlineController& online)
    : online_(online),
      messages_(new MessageList),
      hint_(mutedLabel(tr("Choose an adapter in the toolbar, and connect."))),
      progress_(new QProgressBar),
      cancel_(makeButton("stopJob", tr("Stop"), this, [this] { running_->request_stop(); })) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(progress_, 0, 0);
    grid->addWidget(cancel_, 0, 1);
    grid->addWidget(messages_, 1, 0, 1, 2);
    grid->addWidget(hint_, 2, 0, 1, 2);
    connect(&online_, &OnlineController::stateChanged, this, &JobRunner::refresh);
    refresh();
}

JobRunner::~JobRunner() {
    if (running_) {
        running_->request_stop();
    }
}

void JobRunner::tell(const core::Findings& findings) {
    messages_->setFindings(findings);
}

core::Findings JobRunner::findingsOf(const core::Error& error) {
    return {
        {error.kind == core::Error::Kind::Cancelled ? core::Severity::Note : core::Severity::Error, {}, error.message}};
}

void JobRunner::setRunning(std::optional<std::stop_source> job) {
    running_ = std::move(job);
    progress_->setRange(0, 0);
    refresh();
}

fdl::Progress JobRunner::progress() {
    return [online = &online_, bar = QPointer(progress_)](int done, int total) {
        online->post([=] {
            if (bar) {
                bar->setRange(0, total);
                bar->setValue(done);
            }
        });
    };
}

void JobRunner::refresh() {
    progress_->setVisible(isBusy());
    cancel_->setVisible(isBusy());
    hint_->setVisible(online_.state() == OnlineController::State::Offline);
    emit changed();
}

} // namespace bw::ui
