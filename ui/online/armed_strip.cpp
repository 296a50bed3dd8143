#include "ui/online/armed_strip.h"

#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/online/online_controller.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QKeyEvent>
#include <QPushButton>

namespace bw::ui {

ArmedStrip::ArmedStrip(OnlineController& online) : online_(online) {
    setObjectName("armedStrip");
    QPalette tinted;
    tinted.setColor(QPalette::Window, backgroundOf(Tone::Bad));
    setPalette(tinted);
    setAutoFillBackground(true);
    QLabel* text = headingLabel(tr("The outputs are armed: what you write moves the plant."));
    setLayout(lineOf(
        {text, makeButton("goToClear", tr("Go to Clear (F12)"), this, [this] { emit online_.clearWanted(); })}, text));
    layout()->setContentsMargins(9, 2, 9, 2);
    hide();
    connect(&online_, &OnlineController::plantChanged, this,
            [this] { setVisible(online_.plant() && online_.plant()->isArmed); });
    QCoreApplication::instance()->installEventFilter(this);
}

bool ArmedStrip::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::KeyPress || static_cast<QKeyEvent*>(event)->key() != Qt::Key_F12 ||
        !online_.isOpen()) {
        return false;
    }
    emit online_.clearWanted();
    return true;
}

} // namespace bw::ui
