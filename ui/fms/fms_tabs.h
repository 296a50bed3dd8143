#pragma once

#include "ui/common/station_binding.h"

class QTabWidget;

namespace bw::ui {

class RecordsPane;

/// Gives a station's page the tabs for its CRL, its objects and its FMS settings. The tab widget owns it.
class FmsTabs : public QObject {
    Q_OBJECT

public:
    FmsTabs(const StationBinding& binding, QTabWidget& tabs, int firstIndex);

    /// Brings up the tab that a finding's key belongs to, at the entry or object with this number.
    void reveal(const QString& key, std::optional<int> number);

private:
    QWidget* makeSettings(const StationBinding& binding);

    QTabWidget& tabs_;
    RecordsPane* crl_;
    RecordsPane* objects_;
    QWidget* settings_;
};

} // namespace bw::ui
