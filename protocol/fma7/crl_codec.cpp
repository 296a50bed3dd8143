#include "protocol/fma7/crl_codec.h"

#include "protocol/fma7/pdu.h"
#include "protocol/fms/services.h"

#include <algorithm>
#include <limits>
#include <tuple>

namespace bw::fma7 {
namespace {

using lli::Entry;
using Phase = Dynamic::Phase;

constexpr std::size_t kHeaderLength = 11;
constexpr std::size_t kStaticLength = 31; // without the symbol
constexpr std::size_t kAfterStatus = 7;   // the rest of the dynamic part
constexpr std::size_t kServicesOctets = 6;
constexpr int kNoPollSap = 255;

// A user extension starts with an octet FPPPPPLL.
constexpr std::uint8_t kFirstExtension = 0x80;
constexpr std::uint8_t kAccessProtection = 0 << 2 | 2;
constexpr std::uint8_t kProfileNumber = 1 << 2 | 2;

// The states of LLI's machine for opening and closing a connection.
enum Opening : std::uint8_t { Closed = 0, WaitForCon = 4, FirstOfAbort = 12, AbortSendPdu = 14, Open = 18 };
constexpr int kLastOpen = 20;
constexpr int kLateOpening = 21;

/// Takes numbers off the front of bytes that are known to be there.
struct Unpacker {
    ByteView left;

    ByteView octets(std::size_t length) { return std::exchange(left, left.subspan(length)).first(length); }
    int number(std::size_t length = 1) { return static_cast<int>(numberOf(octets(length))); }
    int milliseconds() {
        constexpr std::uint64_t kMostTicks = std::numeric_limits<int>::max() / lli::kTickMs;
        return static_cast<int>(std::min(numberOf(octets(4)), kMostTicks)) * lli::kTickMs;
    }
};

void appendOctets(Bytes& to, std::initializer_list<int> octets) {
    for (const int octet : octets) {
        appendNumber(to, octet, 1);
    }
}

/// Returns the number of status octets in an entry's dynamic part (EN 50170-7-2, figures 13 to 18).
std::size_t statusLength(const Entry& entry) {
    const auto count = [](int most) { return static_cast<std::size_t>(most & 0xFF); };
    const std::size_t confirmed = isCyclic(entry.type) ? 0 : count(entry.scc) + count(entry.rcc);
    return isConnectionless(entry.type) ? 1 : 2 + confirmed + count(entry.sac) + count(entry.rac);
}

/// Each user extension, with its first octet; empty if the last is cut short.
std::optional<std::vector<Bytes>> splitExtensions(ByteView bytes) {
    std::vector<Bytes> extensions;
    while (!bytes.empty()) {
        const std::size_t inOctet = bytes[0] & 0x03U;
        const std::size_t following = bytes.size() > 1 ? bytes[1] : 0;
        const std::size_t length = inOctet == 0 ? 2 + following : 1 + inOctet;
        if (length > bytes.size()) {
            return std::nullopt;
        }
        extensions.push_back(toBytes(bytes.first(length)));
        extensions.back()[0] &= ~kFirstExtension;
        bytes = bytes.subspan(length);
    }
    return extensions;
}

Bytes extensionsOf(const Entry& entry) {
    Bytes bytes;
    if (entry.password || entry.accessGroups) {
        appendOctets(bytes, {kAccessProtection, entry.password.value_or(0), entry.accessGroups.value_or(0)});
    }
    if (entry.profile) {
        appendOctets(bytes, {kProfileNumber, *entry.profile >> 8, *entry.profile});
    }
    append(bytes, entry.extensions);
    if (!bytes.empty()) {
        bytes[0] |= kFirstExtension;
    }
    return bytes;
}

bool takeExtensions(Entry& entry, ByteView bytes) {
    const auto extensions = splitExtensions(bytes);
    if (!extensions || (!bytes.empty() && (bytes[0] & kFirstExtension) == 0)) {
        return false;
    }
    for (const Bytes& extension : *extensions) {
        if (extension[0] == kAccessProtection) {
            entry.password = extension[1];
            entry.accessGroups = extension[2];
        } else if (extension[0] == kProfileNumber) {
            entry.profile = wordAt(extension, 1);
        } else {
            append(entry.extensions, extension);
        }
    }
    return true;
}

int userOnWire(lli::User user, const lli::Wire& wire) {
    const int afterFdl = static_cast<int>(user) - static_cast<int>(lli::User::FdlDefined);
    return afterFdl < 0 ? static_cast<int>(user) : wire[lli::Wire::FirstFdlUser] + afterFdl;
}

std::optional<lli::User> userIn(int octet, const lli::Wire& wire) {
    using enum lli::User;
    for (const lli::User user : {Fms, Fma7, FdlDefined, FdlTransparent}) {
        if (userOnWire(user, wire) == octet) {
            return user;
        }
    }
    return std::nullopt;
}

Bytes packStatic(const Entry& entry, int symbolLength, const lli::Wire& wire) {
    Bytes bytes;
    appendNumber(bytes, entry.cref, 2);
    appendOctets(bytes, {entry.localSap, entry.remoteAddress, entry.remoteSap, static_cast<int>(entry.type),
                         userOnWire(entry.user, wire), static_cast<int>(entry.attribute), entry.scc, entry.rcc,
                         entry.sac, entry.rac});
    appendNumber(bytes, lli::ticksOf(entry.controlIntervalMs), 4);
    appendOctets(bytes, {entry.multiplier, entry.pduSendHigh, entry.pduSend, entry.pduReceiveHigh, entry.pduReceive});
    append(bytes, entry.user == lli::User::Fma7
                      ? encodeServices(entry.client, entry.server)
                      : fms::encodeFeatures(wire.featuresToWire(entry.client), wire.featuresToWire(entry.server)));
    std::string symbol = entry.symbol;
    symbol.resize(static_cast<std::size_t>(std::clamp(symbolLength, 0, 0xFF)), ' ');
    bytes.insert(bytes.end(), symbol.begin(), symbol.end());
    appendNumber(bytes, entry.vfd, 4);
    return bytes;
}

std::optional<Entry> takeStatic(Unpacker& in, int symbolLength, const lli::Wire& wire) {
    Entry entry{.cref = in.number(2), .localSap = in.number(), .remoteAddress = in.number(), .remoteSap = in.number()};
    const int type = in.number();
    const auto user = userIn(in.number(), wire);
    const int attribute = in.number();
    constexpr std::array kTypes{0, 1, 3, 5, 7, 8, 10};
    if (std::ranges::count(kTypes, type) == 0 || !user || attribute > static_cast<int>(lli::Attribute::Open)) {
        return std::nullopt;
    }
    entry.type = static_cast<lli::Type>(type);
    entry.user = *user;
    entry.attribute = static_cast<lli::Attribute>(attribute);
    for (int* counter : {&entry.scc, &entry.rcc, &entry.sac, &entry.rac}) {
        *counter = in.number();
    }
    entry.controlIntervalMs = in.milliseconds();
    for (int* octet :
         {&entry.multiplier, &entry.pduSendHigh, &entry.pduSend, &entry.pduReceiveHigh, &entry.pduReceive}) {
        *octet = in.number();
    }
    const ByteView services = in.octets(kServicesOctets);
    const Context management = Context::ofServices(services);
    const auto [client, server] = fms::decodeFeatures(services);
    std::tie(entry.client, entry.server) =
        entry.user == lli::User::Fma7 ? std::pair(management.requester, management.responder)
                                      : std::pair(wire.featuresFromWire(client), wire.featuresFromWire(server));
    const ByteView symbol = in.octets(symbolLength);
    entry.symbol.assign(symbol.begin(), std::ranges::find(symbol, 0));
    entry.symbol.erase(entry.symbol.find_last_not_of(' ') + 1);
    entry.vfd = in.number(4);
    return entry;
}

Dynamic unpackDynamic(ByteView bytes) {
    Unpacker in{bytes};
    return {toBytes(in.octets(bytes.size() - kAfterStatus)),
            in.number(),
            in.number(),
            {in.number(), in.number(), in.number(), in.number()},
            in.number() != 0};
}

} // namespace

Dynamic Dynamic::of(const Entry& entry, const lli::Connection* connection, bool onMaster) {
    Dynamic dynamic;
    if (connection) {
        constexpr std::array<std::uint8_t, 4> kStates{Closed, WaitForCon, Open, AbortSendPdu};
        const lli::Counters used = dynamic.counters = connection->counters();
        dynamic.status.push_back(kStates.at(static_cast<std::size_t>(connection->phase())));
        const auto machines = [&](int most, int busy, std::uint8_t busyState, std::uint8_t idleState) {
            for (int machine = 0; machine < most; ++machine) {
                dynamic.status.push_back(machine < busy ? busyState : idleState);
            }
        };
        const bool cyclic = isCyclic(entry.type);
        machines(cyclic ? static_cast<int>(onMaster) : entry.scc, used.scc, 3, 0); // DTC-WAIT-FOR-RES
        machines(cyclic ? static_cast<int>(!onMaster) : entry.rcc, used.rcc, onMaster ? 3 : 2,
                 0);                                                       // sending or updating
        machines(entry.sac, used.sac, onMaster ? 2 : 5, onMaster ? 0 : 3); // waiting for CON or IND; REQM or REQS
        machines(entry.rac, used.rac, onMaster ? 6 : 5, 0);                // acknowledging
        machines(cyclic ? 0 : 1, 0, 0, onMaster ? 0 : 3);                  // IDLE
        dynamic.polled = onMaster && isMasterSlave(entry.type) && connection->wantsPoll();
        if (connection->phase() != Phase::Closed) {
            dynamic.address = connection->partner().address;
            dynamic.sap = connection->partner().sap;
        }
    }
    dynamic.status.resize(statusLength(entry));
    return dynamic;
}

Phase Dynamic::phase() const {
    const int state = status.front();
    if (state == Closed || (state >= Open && state <= kLastOpen)) {
        return state == Closed ? Phase::Closed : Phase::Open;
    }
    return state < FirstOfAbort || state == kLateOpening ? Phase::Opening : Phase::Closing;
}

std::optional<int> crefIn(ByteView packed) {
    return packed.size() < 2 ? std::nullopt : std::optional<int>(wordAt(packed, 0));
}

Bytes pack(const Header& header) {
    Bytes bytes{0, 0};
    appendNumber(bytes, header.entries, 2);
    appendNumber(bytes, header.crl.pollSap.value_or(kNoPollSap), 1);
    appendNumber(bytes, lli::ticksOf(header.crl.setupTimeMs), 4);
    appendOctets(bytes, {header.crl.symbolLength, header.crl.vfdPointers ? 0xFF : 0x00});
    return bytes;
}

std::optional<Header> unpackHeader(ByteView packed) {
    if (packed.size() != kHeaderLength || crefIn(packed) != 0) {
        return std::nullopt;
    }
    Unpacker in{packed.subspan(2)};
    Header header{static_cast<std::int16_t>(in.number(2)),
                  {in.number(), in.milliseconds(), in.number(), in.number() != 0}};
    if (header.crl.pollSap == kNoPollSap) {
        header.crl.pollSap.reset();
    }
    return header.entries < 0 ? std::nullopt : std::optional(header);
}

Bytes pack(const FullEntry& full, int symbolLength, const lli::Wire& wire) {
    Bytes bytes = packStatic(full.entry, symbolLength, wire);
    append(bytes, extensionsOf(full.entry));
    if (const auto& dynamic = full.dynamic) {
        const auto [scc, rcc, sac, rac] = dynamic->counters;
        append(bytes, dynamic->status);
        appendOctets(bytes, {dynamic->address, dynamic->sap, scc, rcc, sac, rac, dynamic->polled ? 0xFF : 0x00});
    }
    return bytes;
}

std::optional<FullEntry> unpackEntry(ByteView packed, int symbolLength, const lli::Wire& wire) {
    Unpacker in{packed};
    auto entry = packed.size() >= kStaticLength + symbolLength ? takeStatic(in, symbolLength, wire) : std::nullopt;
    if (!entry) {
        return std::nullopt;
    }
    // Two optional parts may follow, and neither has a length field. The length of the dynamic part follows from the
    // entry.
    const std::size_t dynamicLength = statusLength(*entry) + kAfterStatus;
    if (in.left.size() >= dynamicLength && in.left[in.left.size() - dynamicLength] <= kLateOpening + 1 &&
        takeExtensions(*entry, in.left.first(in.left.size() - dynamicLength))) {
        return FullEntry{*entry, unpackDynamic(in.left.last(dynamicLength))};
    }
    return takeExtensions(*entry, in.left) ? std::optional(FullEntry{*entry}) : std::nullopt;
}

std::optional<Entry> unpackStatic(ByteView packed, int symbolLength, const lli::Wire& wire) {
    Unpacker in{packed};
    auto entry = packed.size() >= kStaticLength + symbolLength ? takeStatic(in, symbolLength, wire) : std::nullopt;
    return entry && takeExtensions(*entry, in.left) ? entry : std::nullopt;
}

bool areExtensions(ByteView bytes) {
    Entry entry;
    return takeExtensions(entry, extensionsOf({.extensions = toBytes(bytes)})) &&
           std::ranges::equal(entry.extensions, bytes);
}

} // namespace bw::fma7
