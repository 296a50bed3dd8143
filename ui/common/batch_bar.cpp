#include "ui/common/batch_bar.h"

#include <QCoreApplication>
#include <QHBoxLayout>
#include <QPointer>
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
    return {stop_.get_token(), [bar = QPointer(progress_)](int done, int total) {
                QMetaObject::invokeMethod(QCoreApplication::instance(), [=] {
                    if (bar) {
                        bar->setRange(0, total);
                        bar->setValue(done);
                    }
                });
            }};
}

void BatchBar::finish() {
    setVisible(--running_ > 0);
}

} // namespace bw::ui
