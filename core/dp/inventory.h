#pragma once

#include "core/explain/identification.h"
#include "core/session/procedure.h"
#include "protocol/dpv1/identification.h"

/// The inventory that the slaves' I&M records make.
namespace bw::core {

struct InventoryItem {
    Address station;
    int slot = 0;
    Result<dpv1::Identification> identification;
};

/// Slot 0 and the project's slots of one slave, or of every slave on the bus. A module without I&M is left out.
Task<Result<std::vector<InventoryItem>>> readInventory(Online online, std::optional<Address> slave);

/// The order numbers in the I&M0 records of the first `count` slots. A slave without any gives none.
Task<std::vector<QString>> readOrderNumbers(Online online, Address slave, int count);

/// A head row, and a row for each item.
std::vector<QStringList> inventoryRows(const std::vector<InventoryItem>& items, const Project* project);

} // namespace bw::core
