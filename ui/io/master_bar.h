#pragma once

#include "core/dp/run.h"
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

    bool isRunning() const { return online_.plant() && online_.plant()->mode; }
    bool isArmed() const;
    /// Once the user has agreed.
    void order(const core::Change<Done>& change);
    /// Only while it is armed.
    void write(const core::OutputPatch& patch);

signals:
    void changed();
    void told(const bw::core::Findings& findings);
    /// With this as our own address.
    void connectionWanted(int address);

private:
    QLayout* makeOrders();
    void run();
    void watch();
    void start(const core::Procedure<core::PlantView>& procedure);
    core::PlantListener listener();
    void perform(const core::Procedure<Done>& procedure);
    void arm(bool armed);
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
    std::optional<std::stop_source> job_;
    bool runsOnceOpen_ = false;
    core::Project applied_;
};

} // namespace bw::ui
