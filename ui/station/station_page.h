#pragma once

#include "ui/common/page.h"
#include "ui/common/station_binding.h"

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

    QString helpTopic() const override { return "window.md#building-a-project"; }
    bool closesWithProject() const override { return true; }
    bool editsProject() const override { return true; }

private:
    QLayout* makeHead();
    void makeTabs();
    void addFmsTabs();
    QWidget* makeDeviceFacts();
    QWidget* makePlaceForm();

    StationBinding binding_;
    core::GsdHandle gsd_; ///< what the tabs were made for
    QTabWidget* tabs_ = nullptr;
    ModulesPane* modules_ = nullptr;
    FmsTabs* fms_ = nullptr; ///< a DP station gets them only when they are wanted
};

} // namespace bw::ui
