#pragma once

#include "protocol/fms/object.h"
#include "protocol/fms/settings.h"
#include "protocol/lli/crl.h"

#include <QString>

namespace bw::core {

struct Station;

constexpr int kMostCrlEntries = 512;
constexpr int kMostObjects = 4096;

/// How a station's program keeps numbers. On the bus the highest octet is always first.
enum class ByteOrder : std::uint8_t { MsbFirst, LsbFirst };

struct FmsObject {
    fms::Object description{};
    QString value{}; ///< the initial value, as typed: see core/model/fms_values.h

    /// Whether its index, count and lengths are in their ranges.
    bool isUsable() const;

    bool operator==(const FmsObject&) const = default;
};

/// The FMS side of a station. Names and symbols are in UTF-8.
struct FmsStation {
    lli::Crl crl{};
    bool management = true; ///< whether a CRL starts with the default management connection
    fms::Settings settings{};
    ByteOrder byteOrder = ByteOrder::MsbFirst;
    std::vector<FmsObject> objects{};

    const FmsObject* object(int index) const;
    int freeCref() const;
    int freeIndex() const;

    bool operator==(const FmsStation&) const = default;
};

/// The default management connection, if the station has it and its CRL does not list it. Otherwise null.
const lli::Entry* impliedEntryOf(const Station& station);
/// All CRL entries of the station: the implied management entry, if any, and then the listed ones.
std::vector<const lli::Entry*> entriesOf(const Station& station);

/// An entry with the counters and services that are usual for its type, user and remote address.
lli::Entry withUsualServices(lli::Entry entry, bool onMaster);

} // namespace bw::core
