#include "ui/online/job_bar.h"

#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/online/online_controller.h"

#include <QGridLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace bw::ui {

JobBar::JobBar(Job& job) {
    auto* progress = new QProgressBar;
    QPushButton* stop = makeButton("stopJob", tr("Stop"), &job, [&job] { job.stop(); });
    auto* messages = new MessageList;
    QLabel* hint = mutedLabel(tr("Choose an adapter in the toolbar, and connect."));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(progress, 0, 0);
    grid->addWidget(stop, 0, 1);
    grid->addWidget(messages, 1, 0, 1, 2);
    grid->addWidget(hint, 2, 0, 1, 2);

    const auto refresh = [=, &job] {
        if (!job.isRunning()) {
            progress->setRange(0, 0);
        }
        progress->setVisible(job.isRunning());
        stop->setVisible(job.isRunning());
        hint->setVisible(job.online().state() == OnlineController::State::Offline);
    };
    connect(&job, &Job::changed, this, refresh);
    connect(&job, &Job::told, messages, &MessageList::setFindings);
    connect(&job, &Job::progressed, this, [progress](core::Progress now) {
        progress->setRange(0, now.total);
        progress->setValue(now.done);
    });
    refresh();
}

} // namespace bw::ui
