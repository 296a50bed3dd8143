#include "ui/common/batch_bar.h"

#include <QHBoxLayout>
#include <QProgressBar>
#include <QPushButton>

namespace bw::ui {

BatchBar::BatchBar() : progress_(new QProgressBar) {
    progress_->setFormat(tr("%v of %m files"));
    auto* cancel = new QPushButton(tr("Cancel"));
    connect(cancel, &QPushButton::clicked, this, [this] { std::exchange(stop_, {}).request_stop(); });
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(progress_, 1);
    layout->addWidget(cancel);
    hide();
}

BatchBar::~BatchBar() {
    stop_.request_stop();
}

core::Batch BatchBar::start() {
    ++running_;
    progress_->setRange(0, 0);
    show();
    const auto progress = inbox_.feed<std::pair<int, int>>(
        [this](std::pair<int, int> doneAndTotal) {
            progress_->setRange(0, doneAndTotal.second);
            progress_->setValue(doneAndTotal.first);
        },
        core::Inbox::kNewestOnly);
    return {stop_.get_token(), [progress](int done, int total) { progress({done, total}); }};
}

void BatchBar::finish() {
    setVisible(--running_ > 0);
}

} // namespace bw::ui
