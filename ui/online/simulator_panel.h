#pragma once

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
    void addModuleRows(QFormLayout& form);
    void addBytesRow(QFormLayout& form, const QString& verb, const QString& title, const QString& example);
    void addNoiseRow(QFormLayout& form);
    /// Puts the chosen station's address after the verb.
    void order(const QString& verb, const QString& rest = {});
    void send(const QString& line);
    const core::Station* chosen() const;
    void refresh();

    OnlineController& online_;
    QComboBox* station_;
    QComboBox* slot_;
    QComboBox* module_;
    QWidget* slaveRows_;
    MessageList* outcome_;
};

} // namespace bw::ui
