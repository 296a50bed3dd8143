// DP-V1 in words: see records.h.
#include "core/base/text.h"
#include "core/dp/records.h"

namespace bw::core {
namespace {

using dpv1::Identification;

QString codeText(std::uint8_t code) {
    switch (code) {
    case 0xA0: return tr("the device could not read it. Try again, and look at its diagnosis.");
    case 0xA1: return tr("the device could not write it. Try again, and look at its diagnosis.");
    case 0xA2: return tr("the module has failed. Look at its diagnosis.");
    case 0xA8: return tr("the record is of another version than the device's.");
    case 0xA9: return tr("the device does not have that function.");
    case 0xB0: return tr("that slot has no record with this index. The device's manual lists them.");
    case 0xB1: return tr("the record has another length.");
    case 0xB2: return tr("there is no such slot. 0 is the device, and its modules count from 1.");
    case 0xB3: return tr("the data is of another type than the record.");
    case 0xB4: return tr("there is no such area.");
    case 0xB5: return tr("the device's state does not allow it now.");
    case 0xB6: return tr("access is denied. The record is read-only, or the device is write-protected.");
    case 0xB7: return tr("a value is outside its range.");
    case 0xB8: return tr("a parameter in the data is not valid.");
    case 0xB9: return tr("the type is not valid.");
    case 0xC0: return tr("it cannot be read now, as the device is using it.");
    case 0xC1: return tr("it cannot be written now, as the device is using it.");
    case 0xC2: return tr("the device is busy. Try again.");
    case 0xC3: return tr("the device has no resources for it.");
    default: break;
    }
    switch (code >> 4) {
    case 0xA: return tr("an error of the application, which its vendor's manual names.");
    case 0xB: return tr("an error of access, which its vendor's manual names.");
    case 0xC: return tr("a lack of resources, which its vendor's manual names.");
    default: return tr("an error that its vendor's manual names.");
    }
}

QString latin1(const std::optional<std::string>& text) {
    return text ? QString::fromLatin1(text->data(), std::ssize(*text)) : QString();
}

QString softwareText(const Identification& it) {
    const auto& [letter, major, minor, patch] = it.softwareRevision;
    return compose("%1%2.%3.%4", QChar::isLetter(letter) ? QString(QChar(letter)) : QString(), major, minor, patch);
}

QString signatureText(const Identification& it) {
    Bytes bytes = it.signature.value_or(Bytes());
    while (!bytes.empty() && bytes.back() == 0) {
        bytes.pop_back();
    }
    return toText(bytes);
}

} // namespace

QString causeOf(dpv1::Refusal refusal) {
    return codeText(refusal.decode == dpv1::Refusal::kOfDpv1 ? refusal.code : 0);
}

QString reasonOf(dpv1::Abort abort) {
    switch (abort.reason) {
    case 0x11: return tr("the requests came in a wrong order");
    case 0x12: return tr("it could not read a request");
    case 0x13: return tr("it heard nothing for too long");
    case 0x14: return tr("it could not read an answer");
    case 0x15: return tr("layer 2 gave it a service that it does not expect");
    case 0x16: return tr("our timeout is too short for it");
    case 0x17: return tr("it does not take our address");
    case 0x18: return tr("layer 2 is still busy");
    case 0x1F: return tr("it has no resources");
    default: return (abort.reason & 0x30) == 0 ? tr("layer 2 failed") : tr("its application wanted it");
    }
}

Error explain(const dpv1::Failure& failure, const Link& link, bool asClass1) {
    const QString station = labelOf(failure.station.value(), link.project());
    const auto refused = [](const QString& message) { return Error{message, Error::Kind::Refused}; };
    if (const auto* refusal = std::get_if<dpv1::Refusal>(&failure.cause)) {
        return {compose(tr("%1 refused (%2): %3"), station, Bytes{refusal->decode, refusal->code, refusal->vendorCode},
                        causeOf(*refusal)),
                Error::Kind::Refused,
                {{"decode", refusal->decode}, {"code", refusal->code}, {"code2", refusal->vendorCode}}};
    }
    if (const auto* abort = std::get_if<dpv1::Abort>(&failure.cause)) {
        return refused(
            compose(tr("%1 ended the connection (%2): %3."), station, Bytes{abort->reason}, reasonOf(*abort)));
    }
    switch (const auto status = std::get<dp::Status>(failure.cause); status) {
    case dp::Status::DS:
    case dp::Status::NA: return link.explain({failure.station, {}, status}).error();
    case dp::Status::IV: return {compose(tr("That is more data than %1 takes in one record."), station)};
    case dp::Status::NR: return refused(compose(tr("%1 took the request, and did not answer it in time."), station));
    case dp::Status::RS:
        if (failure.function == dpv1::Function::Initiate) {
            return refused(compose(tr("%1 has no DP-V1 for a class-2 master, or no connection free."), station));
        }
        return refused(compose(asClass1 ? tr("%1 has no DP-V1 for its class-1 master, or has left data exchange.")
                                        : tr("%1 has dropped the connection."),
                               station));
    default: return refused(compose(tr("%1 gave an answer that %2 does not have."), station, nameOf(failure.function)));
    }
}

const std::vector<InventoryField>& inventoryFields() {
    using It = const Identification&;
    static const std::vector<InventoryField> fields{
        {"order_number", tr("Order number"), [](It it) { return latin1(it.orderNumber); }},
        {"serial_number", tr("Serial number"), [](It it) { return latin1(it.serialNumber); }},
        {"hardware", tr("Hardware"), [](It it) { return toText(it.hardwareRevision); }},
        {"software", tr("Software"), softwareText},
        {"manufacturer", tr("Manufacturer"), [](It it) { return identText(it.manufacturer); }},
        {"profile", tr("Profile"), [](It it) { return identText(it.profile); }},
        {"revision_counter", tr("Changes"), [](It it) { return toText(it.revisionCounter); }},
        {"function", tr("Function"), [](It it) { return latin1(it.function); }},
        {"location", tr("Location"), [](It it) { return latin1(it.location); }},
        {"installed", tr("Installed"), [](It it) { return latin1(it.installed); }},
        {"description", tr("Description"), [](It it) { return latin1(it.description); }},
        {"signature", tr("Signature"), signatureText},
    };
    return fields;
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
