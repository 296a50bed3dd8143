#include "core/explain/fma7_identity.h"

#include "core/model/fms_fields.h"
#include "core/model/fms_values.h"
#include "protocol/fma7/characteristics.h"

#define N(text) QT_TRANSLATE_NOOP("bw::core", text)

namespace bw::core {
namespace {

using C = fma7::Characteristics;

constexpr std::array kServiceNames{"SDA", "SDN", "SRD", "CSRD"};
constexpr std::array kRoleKeys{"initiator", "responder", "both"};

/// The names of the bits that are set. One without a name is told by its number.
QStringList bitsIn(std::uint32_t bits, const QStringList& names) {
    QStringList set;
    for (int bit = 0; bit < 32; ++bit) {
        if ((bits >> bit & 1U) != 0) {
            set << names.value(bit, compose("bit-%1", bit));
        }
    }
    return set;
}

QStringList rightsNames() {
    QStringList names;
    for (const char* right : {"read", "write", "delete", "use", "start", "stop", "acknowledge", "enable"}) {
        names << right << compose("%1-by-password", right) << compose("%1-by-group", right);
    }
    return names;
}

Characteristic setOf(const char* key, const char* title, const QStringList& words) {
    Json list = Json::array();
    std::ranges::copy(words, std::back_inserter(list));
    return {key, tr(title), words.isEmpty() ? QString(kNone) : words.join(", "), list};
}

Characteristic number(const char* key, const char* title, std::uint32_t value) {
    return {key, tr(title), toText(value), value};
}

Characteristic time(const char* key, const char* title, std::uint32_t units) {
    return {key, tr(title), compose("%1 µs", units * C::kTimeUnitUs), units * C::kTimeUnitUs};
}

} // namespace

QString nameOf(fma7::Instance instance) {
    constexpr std::array kNames{"FMA7", "FMS", "LLI", "FDL", "Station"};
    return kNames.at(static_cast<std::size_t>(instance));
}

QStringList cellsOf(const fdl::Identity& identity) {
    QStringList cells;
    for (const std::string& text : {identity.vendor, identity.controller, identity.hardware, identity.software}) {
        cells << QString::fromLatin1(text.data(), std::ssize(text));
    }
    return cells;
}

std::vector<Characteristic> characteristicsIn(ByteView packed) {
    const auto unpacked = fma7::unpackCharacteristics(packed);
    if (!unpacked) {
        return {};
    }
    const C& c = *unpacked;
    const auto named = [](std::uint32_t bits, const char* names) { return bitsIn(bits, QString(names).split(' ')); };
    const auto services = [](std::uint32_t bits, lli::User user) { return wordsIn(servicesText(bits, user)); };
    constexpr int kFirstRate = 12;
    // clang-format off
    return {
        setOf("functions", N("Functions"),
              named(c.functions % (1U << kFirstRate),
                    "master-master master-slave slave cyclic connectionless high-priority domains-by-name "
                    "programs-by-name variables-by-name variable-lists-by-name events-by-name permanent-memory")),
        setOf("rates", N("Rates"), named(c.functions >> kFirstRate, "9.6k 19.2k 93.75k 187.5k 500k 38.4k 1.5M")),
        setOf("fms_client", N("FMS client of"), services(c.fmsClient, lli::User::Fms)),
        setOf("fms_server", N("FMS server of"), services(c.fmsServer, lli::User::Fms)),
        setOf("fma7_requester", N("FMA7 requester of"), services(c.fma7Requester, lli::User::Fma7)),
        setOf("fma7_responder", N("FMA7 responder to"), services(c.fma7Responder, lli::User::Fma7)),
        number("highest_sap", N("Highest SAP"), c.highestSap),
        number("saps", N("Most SAPs"), c.saps),
        number("highest_cref", N("Highest CREF"), c.highestCref),
        number("crl_entries", N("Most CRL entries"), c.crlEntries),
        number("buffer_bytes", N("Bytes of all PDU buffers"), c.bufferOctets),
        number("parallel_services", N("Most parallel services"), c.parallelServices),
        number("pdu_length", N("Longest PDU"), c.pduLength),
        number("highest_index", N("Highest object index"), c.highestIndex),
        number("objects", N("Most objects"), c.objects),
        number("vfds", N("Most VFDs"), c.vfds),
        number("las_entries", N("Most masters in its LAS"), c.lasEntries),
        number("profile", N("Profile number"), c.profile),
        setOf("data_types", N("Data types"), bitsIn(c.dataTypes, dataTypeNames())),
        setOf("access_rights", N("Access rights"), bitsIn(c.accessRights, rightsNames())),
        setOf("variable_types", N("Kinds of variable"), named(c.variableTypes, "simple array record variable-list")),
        setOf("special_functions", N("Special functions"),
              named(c.specialFunctions, "redundancy high-priority-receiver-only subindex")),
        number("object_name_length", N("Longest object name"), c.objectNameLength),
        number("symbol_length", N("Longest CRL symbol"), c.symbolLength),
        time("min_tsdr_us", N("Min TSDR"), c.minTsdr),
        time("max_tsdr_us", N("Max TSDR"), c.maxTsdr),
        time("trdy_us", N("TRDY"), c.trdy),
        time("tsdi_us", N("TSDI"), c.tsdi),
        time("tset_us", N("TSET"), c.tset),
        time("tout_us", N("Tout"), c.tout),
    };
    // clang-format on
}

QString rolesText(const fdl::LsapStatus& status) {
    const QStringList words{tr("sends %1"), tr("answers %1"), tr("sends and answers %1")};
    QStringList roles;
    for (std::size_t service = 0; service < status.roles.size(); ++service) {
        if (const fdl::Role role = status.roles.at(service); role != fdl::Role::Off) {
            roles << compose(words.at(static_cast<int>(role)), kServiceNames.at(service));
        }
    }
    return roles.join(", ");
}

QString accessText(const fdl::LsapStatus& status) {
    return status.access == kBroadcast ? "all" : toText(status.access);
}

Json toJson(int sap, const fdl::LsapStatus& status) {
    Json services = Json::object();
    for (std::size_t service = 0; service < status.roles.size(); ++service) {
        if (const fdl::Role role = status.roles.at(service); role != fdl::Role::Off) {
            services[folded(kServiceNames.at(service)).toStdString()] = kRoleKeys.at(static_cast<std::size_t>(role));
        }
    }
    return {{"sap", sap == lli::kNil ? Json("nil") : Json(sap)},
            {"access", status.access == kBroadcast ? Json("all") : Json(status.access.value())},
            {"services", services}};
}

} // namespace bw::core
