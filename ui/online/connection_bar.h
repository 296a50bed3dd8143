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
    /// Connects with the address of a station that we stand in for. Our own comes back after a run as master, and with
    /// the next connection.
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
    int ownAddress_ = 0; ///< as the user has set it
    bool forceJoin_ = false;
    adapter::Rts rts_ = adapter::Rts::Unused;
};

} // namespace bw::ui
