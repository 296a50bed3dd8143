#pragma once

#include "core/session/connection.h"
#include "protocol/adapter/port.h"

#include <QToolBar>

class QComboBox;
class QSpinBox;

namespace bw::ui {

class OnlineController;

/// Adapter, rate, own address and Connect.
class ConnectionBar : public QToolBar {
    Q_OBJECT

public:
    explicit ConnectionBar(OnlineController& online);

    QAction* connectAction() const { return connect_; }
    QAction* scanAction() const { return scan_; }
    QAction* optionsAction() const { return options_; }

    /// Asks the user to choose a real port.
    void offerSerialPort(bool detectsRate);
    /// Keeps a real adapter, the rate and the address for the next start.
    void remember() const;
    void connectNow();
    void connectAs(int address);
    void connectToDemo();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QString port() const;
    void choosePort(const QString& port);
    void recall();
    void listPorts();
    void editOptions();
    void showState();

    OnlineController& online_;
    QComboBox* port_;
    QComboBox* rate_;
    QSpinBox* address_;
    QAction* connect_;
    QAction* scan_;
    QAction* options_;
    std::optional<BitTime> slotTime_;
    bool forceJoin_ = false;
    adapter::Rts rts_ = adapter::Rts::Unused;
};

} // namespace bw::ui
