#pragma once

#include "core/online/changes.h"
#include "protocol/dpv1/identification.h"

/// DP-V1: a slave's records, and the inventory that its I&M records make.
namespace bw::core {

struct RecordAccess {
    Address slave;
    dpv1::Place place;
    /// As the master that runs the slave. Unless we are running already, we start it for this, in Clear.
    bool asClass1 = false;
};

struct ReadOptions {
    std::size_t length = dpv1::kLongestRecord;
    /// Reads again and again over the same connection, until it is stopped or `onData` says that it has enough.
    std::optional<std::chrono::milliseconds> every{};
    std::function<bool(const Bytes&)> onData{};
};

/// Gives what was read last.
Task<Result<Bytes>> readRecord(Online online, RecordAccess access, ReadOptions options = {});
Change<Bytes> writeRecord(const RecordAccess& access, const Bytes& data, const Project* project);

struct InventoryItem {
    Address station;
    int slot = 0;
    Result<dpv1::Identification> identification;
};

/// Slot 0 and the project's slots of one slave, or of every slave on the bus. A module without I&M is left out.
Task<Result<std::vector<InventoryItem>>> readInventory(Online online, std::optional<Address> slave);

/// The order numbers in the I&M0 records of the first `count` slots. A slave without any gives none.
Task<std::vector<QString>> readOrderNumbers(Online online, Address slave, int count);

/// A column of the inventory.
struct InventoryField {
    const char* key;
    QString title;
    std::function<QString(const dpv1::Identification&)> text;
};

const std::vector<InventoryField>& inventoryFields();
/// A head row, and a row for each item.
std::vector<QStringList> inventoryRows(const std::vector<InventoryItem>& items, const Project* project);

/// Clauses that end a sentence about the slave.
QString causeOf(dpv1::Refusal refusal);
QString reasonOf(dpv1::Abort abort);
/// With its cause and what to try.
Error explain(const dpv1::Failure& failure, const Link& link, bool asClass1);

} // namespace bw::core
