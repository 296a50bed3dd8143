#include "core/model/fms_fields.h"
#include "core/model/project.h"
#include "protocol/fma7/crl_codec.h"
#include "protocol/fms/services.h"

#include <bit>
#include <limits>

#define N(text) QT_TRANSLATE_NOOP("bw::core", text)

namespace bw::core {
namespace {

using lli::Entry;
using lli::Type;
using lli::User;

constexpr int kLongestTime = std::numeric_limits<int>::max();

/// The names of the FMS services, indexed by bit.
QStringList fmsServiceNames() {
    using enum fms::FeatureBit;
    QStringList names = QString("get-od-long unsolicited-status put-od download upload request-download request-upload "
                                "program-invocation start-stop kill read write")
                            .split(' ');
    names.resize(24);
    for (const auto& [bit, name] : std::initializer_list<std::pair<fms::FeatureBit, const char*>>{
             {ReadWithType, "read-with-type"},
             {WriteWithType, "write-with-type"},
             {PhysRead, "phys-read"},
             {PhysWrite, "phys-write"},
             {Reports, "information-report"},
             {ReportsWithType, "information-report-with-type"},
             {VariableLists, "variable-list"},
             {EventsWithType, "event-notification-with-type"},
             {AcknowledgeEvent, "acknowledge-event"},
             {AlterEventMonitoring, "alter-event-monitoring"},
             {ByName, "by-name"}}) {
        names[bit] = name;
    }
    names[std::countr_zero(lli::Services{fms::Notifying})] = "event-notification";
    return names;
}

QStringList serviceNames(User user) {
    static const QStringList fms = fmsServiceNames();
    static const QStringList fma7{"load-crl", "read-crl", "set-value", "read-value", "lsap-status", "ident"};
    return user == User::Fma7 ? fms.first(1) + fma7 + fms.mid(1 + fma7.size()) : fms;
}

std::optional<lli::Services> parseServices(const QString& text, User user) {
    // Other spellings. Status and Identify map to nothing, as every station has them and they need no bit.
    static const std::map<QString, QString> others{{"getod", "get-od-long"},
                                                   {"report", "information-report"},
                                                   {"event", "event-notification"},
                                                   {"status", ""},
                                                   {"identify", ""}};
    QStringList words = wordsIn(text);
    for (QString& word : words) {
        word = others.contains(folded(word)) ? others.at(folded(word)) : word;
    }
    return parseMask(words.join(','), serviceNames(user));
}

Field<Entry> services(FieldInfo info, lli::Services Entry::* member) {
    info.form = FieldInfo::Form::Set;
    info.words = serviceNames(User::Fms);
    return {info, [=](const Entry& entry) { return servicesText(entry.*member, entry.user); },
            [=](Entry& entry, const QString& text) {
                const auto parsed = parseServices(text, entry.user);
                entry.*member = parsed.value_or(entry.*member);
                return parsed.has_value();
            },
            [](const Entry& entry) { return !entry.usesFdl(); },
            [](const Entry& entry) {
                return entry.user == User::Fma7 ? serviceNames(entry.user).mid(1, 6) : serviceNames(entry.user);
            }};
}

bool setExtensions(Entry& entry, const QString& text) {
    const auto bytes = text.trimmed().isEmpty() ? Bytes() : parseHex(text.toStdString());
    const bool valid = bytes && fma7::areExtensions(*bytes);
    entry.extensions = valid ? *bytes : entry.extensions;
    return valid;
}

template <class Enum>
std::pair<QString, int> is(const char* name, Enum value) {
    return {name, static_cast<int>(value)};
}

Fields<Entry> makeEntryFields() {
    using Make = FieldMaker<Entry>;
    const Make::Names nil{{"nil", lli::kNil}};
    const Make::Names all{{"all", lli::kAll}};
    const auto connected = &Entry::isConnection;
    const auto usesFms = [](const Entry& entry) { return entry.user == User::Fms && entry.isConnection(); };
    const auto hasLli = [](const Entry& entry) { return !entry.usesFdl(); };
    // clang-format off
    return {
        Make::number({"cref", N("CREF"), N("The number by which this station's program names the relationship.")},
                     &Entry::cref, 1, 0xFFFF),
        Make::choice({"type", N("Type"), N("MMAC: between masters. MSAC: master to slave. MSCY: the same, with one Read repeated cyclically. _SI: the slave may report by itself. BRCT, MULT: to all or to many, unconfirmed.")},
                     &Entry::type,
                     {is("MMAC", Type::Mmac), is("MSAC", Type::Msac), is("MSAC_SI", Type::MsacSi),
                      is("MSCY", Type::Mscy), is("MSCY_SI", Type::MscySi), is("BRCT", Type::Broadcast),
                      is("MULT", Type::Multicast),
                      // As German tools and SyCon spell them.
                      is("MMAZ", Type::Mmac), is("MSAZ", Type::Msac), is("MSAZ_SI", Type::MsacSi),
                      is("MSZY", Type::Mscy), is("MSZY_SI", Type::MscySi), is("BRTC", Type::Broadcast),
                      is("broadcast", Type::Broadcast), is("MULTI", Type::Multicast), is("multicast", Type::Multicast)}),
        Make::choice({"user", N("LLI user"), N("FMS for objects, FMA7 for management. FDL transparent sends plain bytes; FDL defined reads and writes a PLC's data blocks.")},
                     &Entry::user,
                     {is("fms", User::Fms), is("fma7", User::Fma7), is("fdl-defined", User::FdlDefined),
                      is("fdl-transparent", User::FdlTransparent)}),
        Make::choice({"attribute", N("Attribute"), N("D: one defined partner. I: only calls, and may share its SAP. O: open to whoever calls. On a master, O makes it the slave's end of a master-slave type.")},
                     &Entry::attribute,
                     {is("D", lli::Attribute::Defined), is("I", lli::Attribute::Initiator), is("O", lli::Attribute::Open),
                      is("defined", lli::Attribute::Defined), is("open", lli::Attribute::Open)})
            .when([](const Entry& entry) { return !isConnectionless(entry.type); }),
        Make::number({"local_sap", N("Local SAP"), N("This end's service access point. A master uses its poll SAP for all its slaves; a broadcast is received on 63.")},
                     &Entry::localSap, 0, lli::kBroadcastSap, nil),
        Make::number({"remote_address", N("Remote address"), N("The partner's station address; 127 to send to all or many; \"all\" to let anybody in.")},
                     &Entry::remoteAddress, 0, lli::kEveryStation, all),
        Make::number({"remote_sap", N("Remote SAP"), N("The partner's local SAP.")},
                     &Entry::remoteSap, 0, lli::kBroadcastSap, {nil.front(), all.front()}),
        Make::number({"scc", N("SCC"), N("How many of our Reads and Writes may be under way at once. At most the partner's RCC.")},
                     &Entry::scc, 0, 255).when(hasLli),
        Make::number({"rcc", N("RCC"), N("How many of the partner's Reads and Writes we take at once.")},
                     &Entry::rcc, 0, 255).when(hasLli),
        Make::number({"sac", N("SAC"), N("How many of our reports and events may be under way at once. At most the partner's RAC.")},
                     &Entry::sac, 0, 255).when(hasLli),
        Make::number({"rac", N("RAC"), N("How many of the partner's reports and events we take at once.")},
                     &Entry::rac, 0, 255).when(hasLli),
        services({"client", N("Client services"), N("What this end may ask for or send.")}, &Entry::client),
        services({"server", N("Server services"), N("What this end answers or receives. It must have all of the partner's client services.")}, &Entry::server),
        Make::number({"pdu_send", N("PDU send"), N("The longest message that we send, in bytes. At most what the partner receives.")},
                     &Entry::pduSend, 0, lli::kLongestPdu),
        Make::number({"pdu_receive", N("PDU receive"), N("The longest message that we take, in bytes.")},
                     &Entry::pduReceive, 0, lli::kLongestPdu),
        Make::number({"pdu_send_high", N("PDU send, high"), N("The same with high priority, which events get if it is not 0.")},
                     &Entry::pduSendHigh, 0, lli::kLongestPdu).when(hasLli),
        Make::number({"pdu_receive_high", N("PDU receive, high"), N("The longest message of high priority that we take.")},
                     &Entry::pduReceiveHigh, 0, lli::kLongestPdu).when(hasLli),
        Make::number({"control_interval_ms", N("Control interval (ms)"), N("A partner that is silent for so long is given up. Both ends must have the same; 0 is off.")},
                     &Entry::controlIntervalMs, 0, kLongestTime).when(connected),
        Make::number({"job_timer_ms", N("Job timer (ms)"), N("The connection is aborted if an answer takes longer; 0 is off. SyCon calls it the ALI timer.")},
                     &Entry::jobTimerMs, 0, kLongestTime)
            .when([](const Entry& entry) { return entry.isConnection() || entry.user == User::FdlDefined; }),
        Make::number({"multiplier", N("Multiplier"), N("How often a master polls this cyclic connection in one pass of its poll list.")},
                     &Entry::multiplier, 0, 255).when([](const Entry& entry) { return isCyclic(entry.type); }),
        Make::text({"symbol", N("Symbol"), N("A name for the relationship.")}, &Entry::symbol),
        Make::number({"vfd", N("VFD pointer"), N("Which of a station's virtual devices it leads to. It counts only if the header allows several.")},
                     &Entry::vfd, std::numeric_limits<int>::min(), kLongestTime).when(hasLli),
        Make::number({"password", N("Password"), N("What this end shows when the connection opens. Empty: the station's.")},
                     &Entry::password, 0, 255).when(usesFms),
        Make::groups({"access_groups", N("Access groups"), N("The groups that this end claims. Empty: the station's.")},
                     &Entry::accessGroups).when(usesFms),
        Make::number({"profile", N("Profile"), N("The number of a device profile. If both ends have one, it must be the same.")},
                     &Entry::profile, 0, 0xFFFF).when(usesFms),
        {{"extensions", N("Other extensions"), N("The user extensions of a profile or a vendor, in hex: each with its parameter octet, less the flag bit."),
          FieldInfo::Form::Text, {}, {}, false, N("bytes in hex that make whole extensions, other than access protection and profile")},
         [](const Entry& entry) { return toText(entry.extensions); }, setExtensions},
    };
    // clang-format on
}

Fields<FmsStation> makeStationFields() {
    using Make = FieldMaker<FmsStation>;
    const auto inCrl = [](auto member) { return [=](auto& station) -> auto& { return station.crl.*member; }; };
    const auto inSettings = [](auto member) {
        return [=](auto& station) -> auto& { return station.settings.*member; };
    };
    // clang-format off
    return {
        Make::number({"poll_sap", N("Poll list SAP"), N("The local SAP of all of a master's master-slave entries. Empty: that of the first.")},
                     inCrl(&lli::Crl::pollSap), 0, lli::kBroadcastSap - 1, {{"nil", lli::kNil}}),
        Make::number({"setup_time_ms", N("Opening and closing (ms)"), N("ASS/ABT CI: how long a partner may take to answer Initiate; 0 is for ever.")},
                     inCrl(&lli::Crl::setupTimeMs), 0, kLongestTime),
        Make::number({"symbol_length", N("Symbol length"), N("How many characters the entries' symbols may have.")},
                     inCrl(&lli::Crl::symbolLength), 0, fms::kLongestName),
        Make::flag({"vfd_pointers", N("Several VFDs"), N("Whether the entries' VFD pointers count. Each entry then reaches only the objects of its VFD.")},
                   inCrl(&lli::Crl::vfdPointers)),
        Make::flag({"management", N("Management connection"), N("Whether CREF 1, on SAP 1, is open to FMA7.")},
                   &FmsStation::management),
        Make::choice({"byte_order", N("Byte order"), N("In which order this station's raw bytes are shown and typed. The bus always has the highest first.")},
                     &FmsStation::byteOrder,
                     {is("msb-first", ByteOrder::MsbFirst), is("lsb-first", ByteOrder::LsbFirst),
                      is("motorola", ByteOrder::MsbFirst), is("intel", ByteOrder::LsbFirst)}),
        Make::flag({"wait_for_ring", N("Wait for the ring"), N("Refuse jobs, rather than keep them waiting, while the station is not in the token ring.")},
                   inSettings(&fms::Settings::waitForRing)),
        Make::number({"password", N("Password"), N("What the station shows its servers; 0 is none.")},
                     inSettings(&fms::Settings::password), 0, 255),
        Make::groups({"access_groups", N("Access groups"), N("The groups that the station claims with its servers.")},
                     inSettings(&fms::Settings::accessGroups)),
        Make::number({"auto_initiate_ms", N("Automatic initiate (ms)"), N("The pause between two rounds of opening all closed connections; 0 is off.")},
                     inSettings(&fms::Settings::autoInitiateMs), 0, kLongestTime),
        Make::number({"auto_initiate_gap_ms", N("Between initiates (ms)"), N("The pause between two connections of such a round.")},
                     inSettings(&fms::Settings::autoInitiateGapMs), 0, kLongestTime)
            .when([](const FmsStation& station) { return station.settings.autoInitiateMs != 0; }),
        Make::number({"logical_status", N("Logical status"), N("What the Status service tells: 0 for all services, 2 for limited ones. With 2, Read and Write are refused.")},
                     inSettings(&fms::Settings::logicalStatus), 0, 255),
        Make::number({"physical_status", N("Physical status"), N("What the Status service tells: 0 operational, 1 partly, 2 not operational, 3 needs commissioning.")},
                     inSettings(&fms::Settings::physicalStatus), 0, 255),
    };
    // clang-format on
}

} // namespace

const Fields<Entry>& entryFields() {
    static const Fields<Entry> fields = makeEntryFields();
    return fields;
}

const Fields<FmsStation>& stationFields() {
    static const Fields<FmsStation> fields = makeStationFields();
    return fields;
}

QString nameOf(Type type) {
    return fieldOf(entryFields(), "type").get({.type = type});
}

QString nameOf(User user) {
    return fieldOf(entryFields(), "user").get({.user = user});
}

QString servicesText(lli::Services services, User user) {
    return maskText(services, serviceNames(user));
}

QString sapText(int sap) {
    return fieldOf(entryFields(), "remote_sap").get({.remoteSap = sap});
}

Entry entryFrom(const Given& given, const Station& station, const Complaint& complain) {
    constexpr int kUsualPollSap = 58;
    Entry entry{.cref = station.fms.freeCref(), .remoteAddress = lli::kAll};
    assignAll(entry, entryFields(), given, [](const QString&, const QString&) {});
    if (entry.attribute == lli::Attribute::Open || (isConnectionless(entry.type) && !entry.isSender())) {
        entry.remoteSap = lli::kAll;
    }
    if (entry.type == Type::Broadcast) {
        (entry.isSender() ? entry.remoteSap : entry.localSap) = lli::kBroadcastSap;
    } else if (entry.polls(station.isMaster())) {
        entry.localSap = station.fms.crl.pollListSap().value_or(kUsualPollSap);
    } else if (isMasterSlave(entry.type) && entry.attribute != lli::Attribute::Open) {
        entry.remoteSap = kUsualPollSap;
    }
    entry = withUsualServices(entry, entry.isMastersEnd(station.isMaster()));
    assignAll(entry, entryFields(), given, complain);
    return entry;
}

} // namespace bw::core
