#pragma once

#include "protocol/dpv1/identification.h"

#include <QString>

#include <functional>
#include <vector>

namespace bw::core {

/// One part of a module's I&M records, as a column of the inventory.
struct InventoryField {
    const char* key;
    QString title;
    std::function<QString(const dpv1::Identification&)> text;
};

const std::vector<InventoryField>& inventoryFields();

} // namespace bw::core
