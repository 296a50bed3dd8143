#pragma once

#include "core/dp/master_run.h"
#include "ui/online/online_controller.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;

namespace bw::ui {

class StationBox;

/// Starts and stops our own master, or the watching of another's slaves, and gives our master its orders. When it goes,
/// either stops.
class MasterBar : public QWidget {
    Q_OBJECT

public:
    MasterBar(Document& document, OnlineController& online);
    ~MasterBar() override;

    bool isRunning() const { return masterRun_ && online_.plant() && online_.plant()->mode; }
    /// Whether the run would take a `write` now.
    bool mayWrite() const { return isRunning() && online_.plant()->isArmed && !hasUnsentChanges_; }
    bool hasUnsentChanges() const { return hasUnsentChanges_; }
    void write(const core::OutputPatch& patch);
    /// Asks for consent first.
    void setSlaveActive(Address slave, bool active);

signals:
    void changed();
    void told(const bw::core::Findings& findings);
    /// Asks the window to connect with this as our own address.
    void connectionWanted(int address);

private:
    QLayout* makeOrders();
    void run();
    void watch();
    void start(const core::Procedure<core::PlantView>& procedure);
    core::PlantFeed views();
    void order(const core::Change<>& change);
    void arm(bool armed);
    void compareWithProject();
    void onStateChanged();
    void refresh();
    QString stateText() const;

    Document& document_;
    OnlineController& online_;
    StationBox* master_;
    QPushButton* run_;
    QPushButton* watch_;
    QPushButton* stop_;
    QCheckBox* takeOver_;
    QCheckBox* armed_;
    QLabel* state_;
    QWidget* orders_;
    std::map<dp::Mode, QPushButton*> modes_;
    QPushButton* apply_ = nullptr;
    Job job_; ///< the run, or the watching
    Job orderJob_;
    std::optional<core::MasterRun> masterRun_;
    bool runsOnceOpen_ = false;
    bool hasUnsentChanges_ = false;
};

} // namespace bw::ui
