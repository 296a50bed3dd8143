#include "core/dp/inventory.h"

#include "core/compile/slave_layout.h"
#include "core/dp/live_list_scan.h"
#include "core/dp/record_channel.h"

#include <algorithm>

namespace bw::core {
namespace {

Task<Result<>> addSlots(const RecordChannel& records, std::vector<InventoryItem>& items) {
    const Station* planned = records.online.planned(records.slave);
    const bool isModular = planned && planned->gsd && planned->gsd->device.isModular();
    // DP-V1 counts the identifiers from 1, whatever the GSD file shows.
    const int lastSlot = isModular ? layOut(*planned).lengths.identifiers : 0;
    for (int slot = 0; slot <= lastSlot; ++slot) {
        const auto read = co_await identify(records.channel, records.slave, slot);
        if (read) {
            items.push_back({records.slave, slot, *read});
        } else if (slot == 0 || !std::holds_alternative<dpv1::Refusal>(read.error().cause)) {
            items.push_back({records.slave, slot, records.explain(read.error())});
        }
    }
    co_return {};
}

Task<Result<>> addOrderNumbers(const RecordChannel& records, int count, std::vector<QString>& numbers) {
    for (int slot = 1; slot <= count; ++slot) {
        const auto read = co_await identify(records.channel, records.slave, slot);
        if (!read && !std::holds_alternative<dpv1::Refusal>(read.error().cause)) {
            break;
        }
        numbers.push_back(read ? QString::fromLatin1(read->orderNumber.c_str()) : QString());
    }
    co_return {};
}

} // namespace

Task<std::vector<QString>> readOrderNumbers(Online online, Address slave, int count) {
    std::vector<QString> numbers;
    const RecordChannel::Job job = [&](const RecordChannel& records) {
        return addOrderNumbers(records, count, numbers);
    };
    co_await RecordChannel::asClass2(online, slave, job);
    co_return numbers;
}

Task<Result<std::vector<InventoryItem>>> readInventory(Online online, std::optional<Address> slave) {
    std::vector<InventoryItem> items;
    const RecordChannel::Job job = [&](const RecordChannel& records) { return addSlots(records, items); };
    if (slave) {
        BW_CO_TRY(co_await RecordChannel::asClass2(online, *slave, job));
        co_return items;
    }
    BW_CO_TRY_VALUE(const LiveList list, co_await scanBus(online));
    for (const LiveStation& station : list.stations) {
        if (!station.diagnosis) {
            continue;
        }
        const Result<> read = co_await RecordChannel::asClass2(online, station.address, job);
        if (!read && read.error().kind != Error::Kind::Refused) {
            co_return std::unexpected(read.error());
        }
        if (!read) {
            items.push_back({station.address, 0, std::unexpected(read.error())});
        }
    }
    co_return items;
}

std::vector<QStringList> inventoryRows(const std::vector<InventoryItem>& items, const Project* project) {
    std::vector<QStringList> rows{{tr("Station"), tr("Name"), tr("Slot")}};
    std::ranges::transform(inventoryFields(), std::back_inserter(rows.front()), &InventoryField::title);
    rows.front() << tr("Remark");
    for (const InventoryItem& item : items) {
        const Station* planned = project ? project->at(item.station.value()) : nullptr;
        QStringList row{toText(item.station), planned ? planned->title() : QString(), toText(item.slot)};
        for (const InventoryField& field : inventoryFields()) {
            row << (item.identification ? field.text(*item.identification) : QString());
        }
        rows.push_back(row << (item.identification ? QString() : item.identification.error().message));
    }
    return rows;
}

} // namespace bw::core
