#include "ui/io/master_bar.h"

#include "core/base/text.h"
#include "core/project/master_sets.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/online/job_runner.h"
#include "ui/online/station_box.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QMenu>
#include <QPushButton>

namespace bw::ui {
namespace {

using core::compose;

/// Whether the master at `address` would be loaded with the same.
bool runsAlike(const core::Project& one, const core::Project& other, int address) {
    if (!one.at(address) || !other.at(address)) {
        return false;
    }
    const core::MasterSets first = setsOf(one, compile(one), *one.at(address));
    const core::MasterSets second = setsOf(other, compile(other), *other.at(address));
    return first.bus == second.bus && first.slaves == second.slaves;
}

} // namespace

MasterBar::MasterBar(Document& document, OnlineController& online)
    : document_(document),
      online_(online),
      master_(new StationBox(document, online, StationBox::Kind::Masters)),
      run_(makeButton("runMaster", tr("Run as master"), this, [this] { run(); })),
      watch_(makeButton("watchSlaves", tr("Only watch"), this, [this] { watch(); })),
      stop_(makeButton("stopMaster", tr("End"), this, [this] { job_->request_stop(); })),
      takeOver_(new QCheckBox(tr("Take over locked slaves"))),
      armed_(new QCheckBox(tr("Arm the outputs"))),
      state_(mutedLabel()),
      orders_(new QWidget) {
    master_->setAccessibleName(tr("The master to stand in for"));
    run_->setToolTip(tr("We take this master's place, and start its slaves with their outputs at zero"));
    watch_->setToolTip(tr("Reads the inputs and outputs of slaves that another master runs"));
    armed_->setObjectName("armOutputs");
    orders_->setLayout(makeOrders());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(lineOf({master_, run_, watch_, stop_, takeOver_, state_}, state_));
    layout->addWidget(orders_);
    connect(armed_, &QCheckBox::clicked, this, &MasterBar::arm);
    connect(&online_, &OnlineController::stateChanged, this, &MasterBar::onStateChanged);
    connect(&online_, &OnlineController::plantChanged, this, &MasterBar::refresh);
    connect(&document_, &Document::changed, this, [this] {
        apply_->setEnabled(job_ && !runsAlike(applied_, document_.project(), online_.connection().address.value()));
        refresh();
    });
    refresh();
}

MasterBar::~MasterBar() {
    if (job_) {
        job_->request_stop();
        online_.post([online = &online_] { online->setPlant(std::nullopt); });
    }
}

QLayout* MasterBar::makeOrders() {
    QList<QWidget*> parts;
    for (const dp::Mode mode : {dp::Mode::Stop, dp::Mode::Clear, dp::Mode::Operate}) {
        QPushButton* button = modes_[mode] =
            makeButton("mode." + core::keyOf(mode), core::textOf(mode), this, [this, mode] {
                order(core::setOwnMode(mode));
                refresh();
            });
        button->setCheckable(true);
        button->setToolTip(core::effectOf(mode));
        parts << button;
    }
    auto* control = new QPushButton(tr("Sync and freeze"));
    control->setMenu(new QMenu(control));
    using enum dp::Command;
    for (const auto& [command, name] :
         {std::pair(Sync, tr("Sync")), {Unsync, tr("Unsync")}, {Freeze, tr("Freeze")}, {Unfreeze, tr("Unfreeze")}}) {
        QMenu* targets = control->menu()->addMenu(name);
        for (int group = 0; group <= 8; ++group) {
            targets->addAction(
                group == 0 ? tr("All slaves") : compose(tr("Group %1"), group), this, [this, command, group] {
                    const auto change =
                        core::sendControl(kBroadcast, command, group == 0 ? 0 : 1 << (group - 1), &document_.project());
                    online_.afterConsent(this, change.effect, [this, change] {
                        online_.run<core::Findings>(change.procedure, this, [this](const auto& sent) {
                            emit told(sent ? *sent : JobRunner::findingsOf(sent.error()));
                        });
                    });
                });
        }
    }
    apply_ = makeButton("applyProject", tr("Send changes"), this, [this] {
        const auto change = core::applyProject(document_.project());
        online_.afterConsent(this, change.effect, [this, change, sent = document_.project()] {
            online_.run<Done>(change.procedure, this, [this, sent](const auto& done) {
                applied_ = done ? sent : applied_;
                apply_->setEnabled(!done);
                emit told(done ? JobRunner::note(tr("The slaves have the project's parameters."))
                               : JobRunner::findingsOf(done.error()));
            });
        });
    });
    apply_->setToolTip(tr("Sends the running slaves what you have changed in the project"));
    return lineOf(parts << control << apply_ << nullptr << armed_);
}

bool MasterBar::isArmed() const {
    // Addresses that have been edited since may not be where the running slaves have their outputs.
    return isRunning() && armed_->isChecked() && !apply_->isEnabled();
}

void MasterBar::run() {
    if (const Address master = *master_->chosen(); !online_.isOpen() || online_.connection().address != master) {
        emit connectionWanted(master.value());
        runsOnceOpen_ = online_.state() != OnlineController::State::Offline;
        return;
    }
    const auto change =
        core::runMaster({.takeOver = takeOver_->isChecked(), .listener = listener()}, document_.project());
    online_.afterConsent(this, change.effect, [this, change] { start(change.procedure); });
}

void MasterBar::watch() {
    start(
        [listener = listener()](const core::Online& online) { return watchPlant(online, {}, std::nullopt, listener); });
}

core::PlantListener MasterBar::listener() {
    return [online = &online_, self = QPointer(this)](const core::PlantView& view) {
        online->post([online, self, view] {
            if (self) {
                online->setPlant(view);
            }
        });
    };
}

void MasterBar::start(const core::Procedure<core::PlantView>& procedure) {
    if (job_ || !online_.isOpen()) {
        return;
    }
    emit told({});
    applied_ = document_.project();
    apply_->setEnabled(false);
    job_ = online_.run<core::PlantView>(
        procedure, this,
        [this](const auto& last) {
            job_.reset();
            armed_->setChecked(false);
            online_.setPlant(std::nullopt);
            core::Findings outcome = last ? last->ownFindings : JobRunner::findingsOf(last.error());
            std::erase_if(outcome, [](const core::Finding& finding) { return finding.rule == "auto-clear"; });
            emit told(outcome.empty() && last->mode
                          ? JobRunner::note(tr("Ended. The outputs are zero, and the slaves unlocked."))
                          : outcome);
        },
        {}, core::Session::Pace::RealTime);
    refresh();
}

void MasterBar::order(const core::Change<Done>& change) {
    online_.afterConsent(this, change.effect, [this, change] { perform(change.procedure); });
}

void MasterBar::write(const core::OutputPatch& patch) {
    if (isArmed()) {
        perform([patch](const core::Online& online) { return writeOutputs(online, patch); });
    }
}

void MasterBar::perform(const core::Procedure<Done>& procedure) {
    online_.run<Done>(procedure, this, [this](const auto& done) {
        emit told(done ? core::Findings() : JobRunner::findingsOf(done.error()));
    });
}

void MasterBar::arm(bool armed) {
    armed_->setChecked(false);
    if (armed) {
        online_.afterConsent(
            this,
            tr("From now on, every value that you set goes to the slaves' outputs at once, and machines may move."),
            [this] {
                armed_->setChecked(isRunning());
                emit changed();
            });
    } else {
        perform(core::zeroOutputs);
        emit changed();
    }
}

void MasterBar::onStateChanged() {
    if (online_.isOpen() && std::exchange(runsOnceOpen_, false) && master_->chosen() == online_.connection().address) {
        run();
    }
    refresh();
}

QString MasterBar::stateText() const {
    const auto& plant = online_.plant();
    if (!plant) {
        return job_ ? tr("Entering the token ring…") : QString();
    }
    const auto exchanging = std::ranges::count(plant->slaves, core::SlaveState::DataExchange, &core::SlaveView::state);
    return compose(plant->mode ? tr("%1 of %2 slaves exchange data with us.")
                               : tr("Watching: %1 of %2 slaves exchange data."),
                   exchanging, plant->slaves.size());
}

void MasterBar::refresh() {
    for (QWidget* starter : std::initializer_list<QWidget*>{master_, run_, watch_, takeOver_}) {
        starter->setVisible(!job_);
    }
    run_->setEnabled(master_->chosen() && !document_.compiled().slaves.empty());
    watch_->setEnabled(online_.isOpen() && !document_.compiled().slaves.empty());
    stop_->setVisible(job_.has_value());
    orders_->setVisible(isRunning());
    for (const auto& [mode, button] : modes_) {
        button->setChecked(isRunning() && online_.plant()->mode == mode);
    }
    state_->setText(stateText());
    emit changed();
}

} // namespace bw::ui
