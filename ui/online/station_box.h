#pragma once

#include "ui/online/online_controller.h"

#include <QComboBox>

namespace bw::ui {

/// Chooses among the DP masters or the DP slaves of the project and of the live list.
class StationBox : public QComboBox {
public:
    enum class Kind : std::uint8_t { Masters, Slaves };

    StationBox(Document& document, OnlineController& online, Kind kind);

    std::optional<Address> chosen() const;
    void choose(int address);
    /// Chooses that station if it has the profile, or else the project's first that has.
    void chooseWithProfile(int address, core::DeviceProfile profile);

private:
    void refresh();

    Document& document_;
    OnlineController& online_;
    Kind kind_;
};

} // namespace bw::ui
