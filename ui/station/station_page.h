#pragma once

#include "ui/common/page.h"
#include "ui/station/station_binding.h"

namespace bw::ui {

class ModulesPane;

/// Edits one station.
class StationPage : public Page {
    Q_OBJECT

public:
    StationPage(Document& document, core::StationId id);

    void reveal(const QString& key, std::optional<int> slot) override;

private:
    QLayout* makeHead();
    QWidget* makeDeviceFacts();

    StationBinding binding_;
    ModulesPane* modules_ = nullptr;
};

} // namespace bw::ui
