#pragma once

#include "core/simulation/simulator_command.h"
#include "ui/online/online_controller.h"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace bw::ui {

class MessageList;

/// Plants faults on a simulated bus while it runs.
class SimulatorPanel : public QWidget {
    Q_OBJECT

public:
    SimulatorPanel(Document& document, OnlineController& online);

private:
    using Command = core::SimulatorCommand;

    void addModuleRows(QFormLayout& form);
    void addBytesRow(QFormLayout& form, const QString& name, const QString& title, const QString& example,
                     const std::function<Command::Action(Bytes)>& actionFor);
    void addSwitchRow(QFormLayout& form, const QString& name, const QString& title,
                      const std::function<Command::Action(bool)>& actionFor);
    void addLengthRow(QFormLayout& form);
    void addNoiseRow(QFormLayout& form);
    void addCommandRow(QFormLayout& form);
    /// To the chosen station.
    void order(const Command::Action& action);
    void give(const Command& command);
    const core::Station* chosen() const;
    void refresh();

    OnlineController& online_;
    Job job_;
    QComboBox* station_;
    QComboBox* slot_;
    QComboBox* module_;
    QWidget* dropToken_;
    QWidget* slaveRows_;
    MessageList* outcome_;
};

} // namespace bw::ui
