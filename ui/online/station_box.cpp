#include "ui/online/station_box.h"

#include "core/base/text.h"
#include "core/compile/device_profiles.h"
#include "ui/common/parts.h"

namespace bw::ui {

StationBox::StationBox(Document& document, OnlineController& online, Kind kind)
    : document_(document), online_(online), kind_(kind) {
    setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(&document_, &Document::changed, this, &StationBox::refresh);
    connect(&online_, &OnlineController::liveListChanged, this, &StationBox::refresh);
    refresh();
}

std::optional<Address> StationBox::chosen() const {
    return currentData().isValid() ? std::optional(Address(currentData().toInt())) : std::nullopt;
}

void StationBox::choose(int address) {
    if (const int index = findData(address); index >= 0) {
        setCurrentIndex(index);
    }
}

void StationBox::refresh() {
    const core::Project& project = document_.project();
    const auto wanted = kind_ == Kind::Masters ? core::StationKind::DpMaster : core::StationKind::DpSlave;
    QList<std::pair<QString, QVariant>> items;
    for (int address = 0; address <= kFactoryAddress.value(); ++address) {
        const core::Station* planned = project.at(address);
        const core::LiveStation* live = online_.liveList() ? online_.liveList()->at(address) : nullptr;
        const bool seemsOne =
            live && (kind_ == Kind::Masters ? live->type != fdl::StationType::Slave : live->diagnosis.has_value());
        if (planned ? planned->kind == wanted : seemsOne) {
            items.emplace_back(core::compose("%1  %2", address, planned ? planned->title() : QString()).trimmed(),
                               address);
        }
    }
    showItems(*this, items);
}

void StationBox::chooseWithProfile(int address, core::DeviceProfile profile) {
    std::vector<const core::Station*> fitting = document_.project().byAddress();
    std::erase_if(fitting,
                  [=](const core::Station* it) { return !it->isDpSlave() || deviceProfileOf(*it) != profile; });
    const bool fits = fitting.empty() || std::ranges::count(fitting, address, &core::Station::address) > 0;
    choose(fits ? address : fitting.front()->address);
}

} // namespace bw::ui
