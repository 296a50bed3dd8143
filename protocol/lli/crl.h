#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/unconfirmed.h"

/// The communication relationship list (FMA7, 4.5.1.2). Numbers are plain, as an editor or a download may bring any.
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

/// Who uses a relationship. The last two go past LLI, straight to layer 2.
enum class User : std::uint8_t { Fms, Fma7, FdlDefined = unconfirmed::kFirstFdlUser, FdlTransparent };

enum class Attribute : std::uint8_t {
    Defined,   ///< D
    Initiator, ///< I: only calls, and may share its SAP with others that do, one at a time
    Open,      ///< O: is only called, by any partner that its remote address and SAP let in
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
    int scc = 0; ///< confirmed services that may be under way from us
    int rcc = 0; ///< and to us
    int sac = 0; ///< acknowledged ones, likewise
    int rac = 0;
    int controlIntervalMs = 0; ///< 0: no supervision
    int multiplier = 1;        ///< how often it stands in the poll list
    int pduSendHigh = 0;
    int pduSend = kLongestPdu;
    int pduReceiveHigh = 0;
    int pduReceive = kLongestPdu;
    Services client = 0;
    Services server = 0;
    std::string symbol{};
    int vfd = 0;

    // The user extensions. Without one, the station's own value counts.
    std::optional<int> password{};
    std::optional<int> accessGroups{}; ///< group 1 is the lowest bit
    std::optional<int> profile{};
    Bytes extensions{}; ///< those of profiles and vendors, packed; we only keep them

    int jobTimerMs = 0; ///< not the standard's: aborts when an answer takes longer

    bool usesFdl() const { return user == User::FdlDefined || user == User::FdlTransparent; }
    /// Whether it has to be opened before it carries data.
    bool isConnection() const { return !isConnectionless(type) && !usesFdl(); }
    bool isSender() const { return isConnectionless(type) && remoteAddress == kEveryStation; }
    /// Whether it is this end that can open the connection, or send.
    bool calls(bool onMaster) const;
    /// Whether its remote address and SAP let this partner in.
    bool admits(int address, int sap) const;
    /// Whether a station can work with it at all. Whether it will get on with its partner is another matter.
    bool isUsable(bool onMaster) const;
    /// Whether the two can have the same local SAP.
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
    /// The default management connection; null if CREF 1 is none.
    const Entry* management() const;
    /// The SAP through which a master polls, if it does.
    std::optional<int> pollListSap() const;

    bool operator==(const Crl&) const = default;
};

/// The default management connection (FMA7, figure 3).
Entry managementEntry(bool onMaster);

} // namespace bw::lli
