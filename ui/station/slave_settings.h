#pragma once

#include "ui/common/station_binding.h"

#include <QWidget>

class QFormLayout;

namespace bw::ui {

/// Edits a DP slave's settings other than modules and parameters, and shows the resulting bytes.
class SlaveSettings : public QWidget {
    Q_OBJECT

public:
    explicit SlaveSettings(const StationBinding& binding);

private:
    void addRawBytes();
    void addBytesField(const QString& label, const char* key, Bytes core::DpSlave::* member);
    void addMaster();
    void addWatchdog();
    void addGroups();
    void addModes();
    void addProfile();
    void addAlarms();
    void addTelegrams();

    StationBinding binding_;
    QFormLayout* form_;
};

} // namespace bw::ui
