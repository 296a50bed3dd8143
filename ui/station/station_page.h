#pragma once

#include "ui/common/page.h"
#include "ui/station/station_binding.h"

class QTabWidget;

namespace bw::ui {

class FmsTabs;
class ModulesPane;

/// Edits one station.
class StationPage : public Page {
    Q_OBJECT

public:
    StationPage(Document& document, core::StationId id);

    void reveal(const QString& key, std::optional<int> slot) override;

private:
    QLayout* makeHead();
    void makeTabs();
    void addFmsTabs();
    QWidget* makeDeviceFacts();

    StationBinding binding_;
    core::GsdHandle gsd_; ///< what the tabs were made for
    QTabWidget* tabs_ = nullptr;
    ModulesPane* modules_ = nullptr;
    FmsTabs* fms_ = nullptr; ///< a DP station gets them only when they are wanted
};

} // namespace bw::ui
