#include "ui/online/bus_status_bar.h"

#include "core/base/text.h"
#include "ui/common/widgets.h"
#include "ui/online/online_controller.h"

#include <QProgressBar>
#include <QToolButton>

namespace bw::ui {

using core::compose;

BusStatusBar::BusStatusBar(Document& document, OnlineController& online)
    : document_(document), online_(online), mode_(textLabel()), token_(textLabel()), cycle_(textLabel()) {
    auto* progress = new QProgressBar;
    progress->setObjectName("scanProgress");
    progress->setFormat(tr("Scanning %p%"));
    progress->setMaximumSize(180, fontMetrics().height() + 4);
    auto* cancel = new QToolButton;
    cancel->setText(tr("Cancel"));
    cancel->setMaximumHeight(progress->maximumHeight());
    for (QWidget* widget : std::initializer_list<QWidget*>{progress, cancel}) {
        addPermanentWidget(widget);
        widget->hide();
    }
    for (QLabel* label : {mode_, token_, cycle_}) {
        label->setWordWrap(false);
        label->setContentsMargins(8, 2, 8, 2);
        addPermanentWidget(label);
    }

    connect(cancel, &QToolButton::clicked, &online_, &OnlineController::cancelScan);
    connect(&online_, &OnlineController::scanProgress, this, [progress, cancel](int done, int total) {
        progress->setRange(0, done == 0 ? 0 : total); // nobody knows how long entering the ring takes
        progress->setValue(done);
        progress->setVisible(total > 0);
        cancel->setVisible(total > 0);
    });
    connect(&online_, &OnlineController::stateChanged, this, &BusStatusBar::refresh);
    connect(&document_, &Document::changed, this, &BusStatusBar::refresh);
    refresh();
}

QString BusStatusBar::modeText() const {
    switch (online_.state()) {
    case OnlineController::State::Offline: return tr("Offline");
    case OnlineController::State::Opening: return tr("Connecting…");
    case OnlineController::State::Closing: return tr("Leaving the bus…");
    case OnlineController::State::Open: break;
    }
    const std::array modes{tr("Only listening"), tr("Waiting for the token"), tr("Online as master")};
    const auto& plant = online_.plant();
    const QString mode = plant && plant->mode ? compose(tr("Class-1 master in %1"), core::textOf(*plant->mode))
                                              : modes.at(static_cast<std::size_t>(online_.status().presence));
    return compose(online_.connection().isSimulated() ? tr("%1, simulated, %2") : tr("%1, %2"), mode,
                   online_.status().parameters.rate);
}

void BusStatusBar::refresh() {
    const core::BusStatus& status = online_.status();
    QStringList masters;
    for (const Address master : status.masters) {
        masters << core::toText(master);
    }
    mode_->setText(modeText());
    token_->setText(compose(tr("Token ring: %1"), masters.join(" → ")));
    token_->setVisible(!masters.isEmpty());
    cycle_->setText(status.rotationMs ? compose(tr("Token rotation %1"), core::millisecondsText(*status.rotationMs))
                                      : compose(tr("Calculated cycle %1"),
                                                core::millisecondsText(
                                                    *document_.compiled().bus.milliseconds(core::BusValue::Cycle))));
    if (const auto& plant = online_.plant(); plant && plant->cycles.count > 0) {
        cycle_->setText(compose(tr("Cycle %1"), core::millisecondsText(plant->cycles.meanUs / 1000)));
    }
    cycle_->setVisible(status.rotationMs || !document_.compiled().slaves.empty());
}

} // namespace bw::ui
