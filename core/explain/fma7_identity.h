#pragma once

#include "core/base/json.h"
#include "protocol/fma7/pdu.h"

#include <QStringList>

/// What a station tells about itself and its SAPs, in words.
namespace bw::core {

/// "Station", "FMA7", "FMS", "LLI" or "FDL"
QString nameOf(fma7::Instance instance);

/// Vendor, controller, hardware and software.
QStringList cellsOf(const fdl::Identity& identity);

struct Characteristic {
    const char* key;
    QString title;
    QString text;
    Json json;
};

/// Decodes a station's characteristics. Empty unless `packed` has 54 octets.
std::vector<Characteristic> characteristicsIn(ByteView packed);

/// "sends and answers SDA, answers SDN"
QString rolesText(const fdl::LsapStatus& status);
/// "all", or the address of the one station that may use the SAP.
QString accessText(const fdl::LsapStatus& status);
/// {sap, access, services}
Json toJson(int sap, const fdl::LsapStatus& status);

} // namespace bw::core
