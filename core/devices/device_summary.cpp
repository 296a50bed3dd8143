#include "core/devices/device_summary.h"

#include "core/base/text.h"
#include "gsd/parameter_bytes.h"

namespace bw::core {
namespace {

using gsd::Key;

QString featuresText(const gsd::Device& device) {
    QStringList features;
    for (const auto& [key, name] : {std::pair(Key::Dpv1Slave, tr("DP-V1")), std::pair(Key::Sync, tr("sync")),
                                    std::pair(Key::Freeze, tr("freeze")), std::pair(Key::FailSafe, tr("fail-safe")),
                                    std::pair(Key::SetSlaveAdd, tr("address set over the bus"))}) {
        if (device.settings.flag(key)) {
            features << name;
        }
    }
    return features.join(", ");
}

QString kindText(const gsd::Device& device) {
    if (device.isMaster()) {
        return tr("DP master");
    }
    if (!device.isModular()) {
        return tr("compact slave");
    }
    const auto most = device.settings.number(Key::MaxModule);
    return most ? counted(*most, tr("modular slave with %1 slot"), tr("modular slave with %1 slots"))
                : tr("modular slave");
}

} // namespace

std::vector<std::pair<QString, QString>> summaryOf(const gsd::Device& device) {
    const auto text = [&](Key key) { return toText(device.settings.text(key)); };
    const auto family =
        device.isMaster() ? std::nullopt : std::optional(device.settings.number(Key::SlaveFamily).value_or(0));
    std::vector<std::pair<QString, QString>> facts{
        {tr("Vendor"), text(Key::VendorName)},
        {tr("Model"), text(Key::ModelName)},
        {tr("Revision"), text(Key::Revision)},
        {tr("Order number"), text(Key::OrderNumber)},
        {tr("Ident"), identText(device.ident())},
        {tr("Kind"), kindText(device)},
        {tr("Family"), familyPath(family, text(Key::SlaveFamily)).join(" / ")},
        {tr("Rates"), ratesText(device)},
        {tr("Supports"), featuresText(device)},
        {tr("Description"), text(Key::InfoText)},
        {tr("Parameter bytes"), toText(gsd::buildDeviceBytes(device))}};
    std::erase_if(facts, [](const auto& fact) { return fact.second.isEmpty(); });
    return facts;
}

QStringList familyPath(std::optional<int> family, const QString& subFamilies) {
    if (!family) {
        return {tr("Masters")};
    }
    const QStringList families{tr("General"),    tr("Drives"),      tr("Switchgear"), tr("I/O"),
                               tr("Valves"),     tr("Controllers"), tr("HMI"),        tr("Encoders"),
                               tr("NC and RC"),  tr("Gateways"),    tr("PLCs"),       tr("Ident systems"),
                               tr("PROFIBUS PA")};
    QStringList path{families.value(*family, families.front())};
    for (const QString& part : subFamilies.split('@', Qt::SkipEmptyParts)) {
        path << part.trimmed();
    }
    return path;
}

QString ratesText(const gsd::Device& device) {
    QStringList rates;
    int runs = 0;
    bool previous = false;
    for (const BaudRate rate : kBaudRates) {
        if (device.supports(rate)) {
            rates << toText(rate);
            runs += previous ? 0 : 1;
        }
        previous = isDpRate(rate) ? device.supports(rate) : previous;
    }
    if (rates.isEmpty()) {
        return tr("no RS-485 rate");
    }
    return runs == 1 && rates.size() > 2 ? compose(tr("%1 to %2"), rates.front(), rates.back()) : rates.join(", ");
}

} // namespace bw::core
