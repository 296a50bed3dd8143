#pragma once

#include "protocol/base/bytes.h"

/// The communication relationship list (EN 50170-7-2, 4.5.1.2). Numbers are plain ints, because an editor or a download
/// may supply any value.
namespace bw::lli {

enum class Type : std::uint8_t { Mmac = 0, Msac = 1, Mscy = 3, MsacSi = 5, MscySi = 7, Broadcast = 8, Multicast = 10 };

constexpr bool isConnectionless(Type type) {
    return type == Type::Broadcast || type == Type::Multicast;
}
constexpr bool isMasterSlave(Type type) {
    return type != Type::Mmac && !isConnectionless(type);
}
constexpr bool isCyclic(Type type) {
    return type == Type::Mscy || type == Type::MscySi;
}
constexpr bool hasSlaveInitiative(Type type) {
    return type == Type::MsacSi || type == Type::MscySi;
}

/// Who uses a relationship. The two FDL users bypass LLI and use layer 2 directly.
enum class User : std::uint8_t { Fms, Fma7, FdlDefined, FdlTransparent };

enum class Attribute : std::uint8_t {
    Defined,   ///< D
    Initiator, ///< I: opens connections but accepts none. Several such entries may use one SAP in turn.
    Open,      ///< O: only accepts connections, from any partner that matches its remote address and SAP.
};

enum class Phase : std::uint8_t { Closed, Opening, Open, Closing };

constexpr int kNil = 128; ///< the default SAP
constexpr int kAll = 255; ///< any SAP, or any address
constexpr int kEveryStation = 127;
constexpr int kBroadcastSap = 63;
constexpr int kManagementSap = 1;
constexpr int kManagementCref = 1;
constexpr int kLongestPdu = 241;
constexpr int kTickMs = 10; ///< the unit of every timer

/// Bit n stands for service n of "features supported" in FMS, or of "services supported" in FMA7.
using Services = std::uint32_t;
constexpr Services kManagementServices = 0x7E; ///< all that FMA7 has

constexpr bool isSap(int sap) {
    return (sap >= 0 && sap <= kBroadcastSap) || sap == kNil;
}

/// Rounds up, so that a timer is never shorter than was asked for.
constexpr int ticksOf(int milliseconds) {
    return milliseconds <= 0 ? 0 : (milliseconds - 1) / kTickMs + 1;
}

/// The static part of an entry.
struct Entry {
    int cref = 2;
    Type type = Type::Mmac;
    User user = User::Fms;
    Attribute attribute = Attribute::Defined;
    int localSap = 2;
    int remoteAddress = 0;
    int remoteSap = 2;
    int scc = 0; ///< How many confirmed services we may have outstanding.
    int rcc = 0; ///< How many confirmed services the partner may have outstanding.
    int sac = 0; ///< `sac` and `rac` are the send and receive limits for acknowledged services.
    int rac = 0;
    int controlIntervalMs = 0; ///< 0: no supervision
    int multiplier = 1;        ///< How often the entry appears in the poll list.
    int pduSendHigh = 0;
    int pduSend = kLongestPdu;
    int pduReceiveHigh = 0;
    int pduReceive = kLongestPdu;
    Services client = 0;
    Services server = 0;
    std::string symbol{};
    int vfd = 0;

    // The user extensions. Where one is empty, the station's own value applies.
    std::optional<int> password{};
    std::optional<int> accessGroups{}; ///< group 1 is the lowest bit
    std::optional<int> profile{};
    Bytes extensions{}; ///< The packed extensions of profiles and vendors. They are stored but not interpreted.

    int jobTimerMs = 0; ///< Aborts when an answer takes longer than this. It is not part of EN 50170-7-2.

    bool usesFdl() const { return user == User::FdlDefined || user == User::FdlTransparent; }
    /// Whether the relationship has to be opened before it carries data.
    bool isConnection() const { return !isConnectionless(type) && !usesFdl(); }
    bool isSender() const { return isConnectionless(type) && remoteAddress == kEveryStation; }
    /// Whether this end polls its partner. A master's entry with attribute O is the slave's end, and is polled.
    bool polls(bool onMaster) const { return onMaster && isMasterSlave(type) && attribute != Attribute::Open; }
    bool isMastersEnd(bool onMaster) const { return isMasterSlave(type) ? polls(onMaster) : onMaster; }
    /// Whether this end can open the connection, or send if there is no connection.
    bool calls(bool onMaster) const;
    /// Whether the entry's remote address and SAP match this partner.
    bool admits(int address, int sap) const;
    /// Whether a station can run this entry at all. It does not check that the entry fits the partner's.
    bool isUsable(bool onMaster) const;
    /// Whether this entry and `other` may have the same local SAP.
    bool mayShareSapWith(const Entry& other, bool onMaster) const;

    bool operator==(const Entry&) const = default;
};

struct Crl {
    std::optional<int> pollSap{}; ///< empty: the local SAP of the first master-slave entry
    int setupTimeMs = 3000;       ///< ASS/ABT CI: how long opening and closing may take
    int symbolLength = 32;
    bool vfdPointers = false;
    std::vector<Entry> entries{};

    const Entry* find(int cref) const;
    /// Returns the default management connection, or null if CREF 1 is not one.
    const Entry* management() const;
    /// The SAP through which a master polls, if it does.
    std::optional<int> pollListSap() const;

    bool operator==(const Crl&) const = default;
};

/// Returns the entry of the default management connection (EN 50170-7-2, figure 3).
Entry managementEntry(bool onMaster);

} // namespace bw::lli
