#pragma once

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

namespace bw::ui {

/// Runs `work` on another thread, and hands its result to `done` on this one, unless `context` has gone by then.
template <class Work, class Receiver>
void inBackground(QObject* context, Work work, Receiver done) {
    QThreadPool::globalInstance()->start([alive = QPointer(context), work = std::move(work), done = std::move(done)] {
        QMetaObject::invokeMethod(QCoreApplication::instance(), [alive, done, result = work()] {
            if (alive) {
                done(result);
            }
        });
    });
}

} // namespace bw::ui
