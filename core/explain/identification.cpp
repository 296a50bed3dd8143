#include "core/explain/identification.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

using dpv1::Identification;

QString optionalText(const std::optional<std::string>& text) {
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

const std::vector<InventoryField>& inventoryFields() {
    using It = const Identification&;
    static const std::vector<InventoryField> fields{
        {"order_number", tr("Order number"), [](It it) { return optionalText(it.orderNumber); }},
        {"serial_number", tr("Serial number"), [](It it) { return optionalText(it.serialNumber); }},
        {"hardware", tr("Hardware"), [](It it) { return toText(it.hardwareRevision); }},
        {"software", tr("Software"), softwareText},
        {"manufacturer", tr("Manufacturer"), [](It it) { return identText(it.manufacturer); }},
        {"profile", tr("Profile"), [](It it) { return identText(it.profile); }},
        {"revision_counter", tr("Changes"), [](It it) { return toText(it.revisionCounter); }},
        {"function", tr("Function"), [](It it) { return optionalText(it.function); }},
        {"location", tr("Location"), [](It it) { return optionalText(it.location); }},
        {"installed", tr("Installed"), [](It it) { return optionalText(it.installed); }},
        {"description", tr("Description"), [](It it) { return optionalText(it.description); }},
        {"signature", tr("Signature"), signatureText},
    };
    return fields;
}

} // namespace bw::core
